import { dialogs } from '../../ui/dialogs.svelte';
import type { DatabaseScope } from '../surroundings';

export function explore(scope: DatabaseScope, connection = ''): Promise<void> {
  return dialogs.open(import('./ExplorerDialog.svelte'), { scope, first: connection });
}
