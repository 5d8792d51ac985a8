// What only Sluice knows, such as open tabs. It stays out of the project's files.
import { openDB, type IDBPDatabase } from 'idb';

const STORE = 'preferences';
let opened: Promise<IDBPDatabase> | undefined;

function store(): Promise<IDBPDatabase> {
  return (opened ??= openDB('sluice-preferences', 1, {
    upgrade: (created) => created.createObjectStore(STORE),
  }));
}

/** `owner` is a project's id, or `app`. */
export async function loadPreference<T>(owner: string, name: string): Promise<T | undefined> {
  return (await store()).get(STORE, [owner, name]);
}

export async function savePreference(owner: string, name: string, value: unknown): Promise<void> {
  await (await store()).put(STORE, value, [owner, name]);
}

export async function removePreference(owner: string, name: string): Promise<void> {
  await (await store()).delete(STORE, [owner, name]);
}

export async function removePreferences(owner: string): Promise<void> {
  // An array sorts after every string.
  await (await store()).delete(STORE, IDBKeyRange.bound([owner], [owner, []]));
}
