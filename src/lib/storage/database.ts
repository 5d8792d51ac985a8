// The project store. What users keep here must open in every later release: change it only by adding a version.
import type { Environment } from '$lib/engine/project/project';
import { Dexie, type Table } from 'dexie';

export interface Project {
  readonly id: string;
  readonly name: string;
  /** Milliseconds from 1970. */
  readonly created: number;
  /** Where the project is a folder on disk, and not in the browser's storage. */
  readonly folder?: FileSystemDirectoryHandle;
  /** Hop keeps environments outside the project's folder too. */
  readonly environments: readonly Environment[];
  /** The name of the one in force. */
  readonly environment?: string;
}

export interface ProjectEntry {
  /** From the project's root, with forward slashes and none in front. */
  readonly path: string;
  readonly kind: 'file' | 'folder';
  readonly size: number;
  readonly modified: number;
}

/** Bytes kept in IndexedDB, or the name of a file of bulk bytes in OPFS. */
export type Part = Uint8Array | string;

export type FileKey = [project: string, path: string];

class ProjectDatabase extends Dexie {
  declare projects: Table<Project, string>;
  declare entries: Table<ProjectEntry & { project: string }, FileKey>;
  /** Apart from the entries, so that listing files reads no bytes. */
  declare contents: Table<{ project: string; path: string; parts: Part[] }, FileKey>;

  constructor() {
    super('sluice');
    this.version(1).stores({ projects: 'id', entries: '[project+path]', contents: '[project+path]' });
  }
}

export const database = new ProjectDatabase();
