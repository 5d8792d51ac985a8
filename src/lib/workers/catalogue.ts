import * as actions from '$lib/actions/declarations';
import { Catalogue } from '$lib/engine/plugin/catalogue';
import * as transforms from '$lib/transforms/declarations';

/** Every transform and action that Sluice ships. */
export const standardCatalogue = new Catalogue(Object.values(transforms), Object.values(actions));
