// The one part of the editor's databases that loads with the app.
import type { Product } from '$lib/engine/database/link';
import type { Declaration } from '$lib/engine/plugin/declaration';
import type { Setting, Settings } from '$lib/model/settings/setting';
import { textsWithRole } from '$lib/model/settings/values';
import { loadPreference, savePreference } from '$lib/storage/preferences';
import type { OpenProject } from '../project/open-project.svelte';

export const CONNECTION_TYPE = 'rdbms';
const WAYS = 'database ways';

/** How a connection to a real database works in the browser. Later releases must still read this. */
export type Way =
  | { readonly kind: 'stand-in' }
  /** `product` is what the server said, where only its variables can tell. */
  | { readonly kind: 'server'; readonly server: string; readonly product?: Product };

export class ProjectDatabases {
  /** By connection. */
  ways = $state.raw<ReadonlyMap<string, Way>>(new Map());
  /** Goes up when a database may have other tables or columns. */
  version = $state(0);
  /** The connections that the user has used since the project was opened. No other is reached over the network. */
  readonly asked = new Set<string>();

  constructor(private readonly project: OpenProject) {}

  /** Another object whenever a connection may lead somewhere else, or find something else there. */
  readonly state: object = $derived.by(() => [this.project.workspace, this.ways, this.version]);

  async restore(): Promise<void> {
    this.ways = new Map(await loadPreference<[string, Way][]>(this.project.id, WAYS));
  }

  async choose(connection: string, way: Way | undefined): Promise<void> {
    // Another tab may have chosen for other connections.
    const ways = new Map(await loadPreference<[string, Way][]>(this.project.id, WAYS));
    if (way) ways.set(connection, way);
    else ways.delete(connection);
    await savePreference(this.project.id, WAYS, [...ways]);
    this.ways = ways;
  }

  /** Those of the project, and the stand-ins that it has no definition for. */
  async names(): Promise<string[]> {
    const standIns = [...this.ways].flatMap(([name, { kind }]) => (kind === 'stand-in' ? name : []));
    return [...new Set([...standIns, ...(await this.project.metadata.names(CONNECTION_TYPE))])].sort();
  }

  allow(connection: string): void {
    if (this.asked.has(connection)) return;
    this.asked.add(connection);
    this.refresh();
  }

  refresh(): void {
    this.version++;
  }
}

export function isConnection(setting: Setting): boolean {
  return setting.kind === 'text' && setting.role === 'metadata' && setting.of === CONNECTION_TYPE;
}

/** As they are written, before variables are replaced. */
export function connectionsIn(declaration: Declaration | undefined, values: Settings): string[] {
  return textsWithRole(declaration?.settings ?? {}, values, 'metadata')
    .filter(({ text, setting, applies }) => text && applies && isConnection(setting))
    .map(({ text }) => text);
}
