// What a transform's planning sees of databases from the page. The code behind it loads on first use.
import type { Databases } from '$lib/engine/database/access';
import { MetadataStore } from '$lib/engine/project/metadata';
import type { JsonObject } from '$lib/model/json-document';
import { fileSystemOf } from '$lib/storage/runner';
import type { FormScope } from '../forms/scope';
import { CONNECTION_TYPE } from './project-databases.svelte';

export type DatabaseScope = Pick<FormScope, 'project' | 'variables'>;

export interface Leave {
  /** The user pressed something for it, so it may offer a choice of ways, call a server or make a database. */
  readonly isAsked?: boolean;
  /** For a question that the next key may make idle. Once false, the question ends with `Stopped`. */
  isWanted?(): boolean;
  readonly signal?: AbortSignal;
}

class WayMetadata extends MetadataStore {
  constructor(
    private readonly scope: DatabaseScope,
    private readonly leave: Leave,
  ) {
    super(fileSystemOf(scope.project.record), scope.project.workspace.metadataFolders);
  }

  override async load(type: string, name: string): Promise<JsonObject | undefined> {
    if (type !== CONNECTION_TYPE) return super.load(type, name);
    return (await import('./reaching/access')).definitionFor(this.scope, name, this.leave);
  }
}

export function databaseSurroundings(
  scope: DatabaseScope,
  leave: Leave,
): { metadata: MetadataStore; databases: Databases } {
  return {
    metadata: new WayMetadata(scope, leave),
    databases: {
      open: async (connection) => (await import('./reaching/access')).openSession(scope, connection, leave),
    },
  };
}
