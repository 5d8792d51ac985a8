import { withInjectionKeys } from '$lib/model/settings/common';
import { schemaSettings } from '../text-settings';

/** Unlike those of text files, they are injected by the names of their elements. */
export function sheetSchemaSettings(nameKey: string): ReturnType<typeof schemaSettings> {
  return withInjectionKeys(schemaSettings(nameKey, 'ignore_fields'), {});
}
