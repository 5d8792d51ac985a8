import { openJson, type JsonObject } from '$lib/model/json-document';
import type { FileSystem } from '../host';
import { stemOf } from '../paths';
import { loadFile } from '../whole-files';

/** A project's metadata objects: `<folder>/<type>/<name>.json`. Where several folders have one, the last wins. */
export class MetadataStore {
  constructor(
    private readonly files: FileSystem,
    readonly folders: readonly string[],
    /** By type. These come before any file. */
    readonly overrides: Readonly<Record<string, readonly JsonObject[]>> = {},
  ) {}

  overridden(type: string, objects: readonly JsonObject[]): MetadataStore {
    const overrides = { ...this.overrides, [type]: [...objects, ...(this.overrides[type] ?? [])] };
    return objects.length > 0 ? new MetadataStore(this.files, this.folders, overrides) : this;
  }

  async load(type: string, name: string): Promise<JsonObject | undefined> {
    const override = this.overrides[type]?.find((object) => object.name === name);
    if (override) return override;
    for (const folder of this.folders.toReversed()) {
      const path = `${folder}/${type}/${name}.json`;
      if (await this.files.info(path)) return { name, ...(await loadFile(this.files, path, openJson)).value };
    }
    return undefined;
  }

  async all(type: string): Promise<JsonObject[]> {
    const names = await this.names(type);
    // An object goes by its file's name, whatever it says inside.
    return Promise.all(names.map(async (name) => ({ ...(await this.load(type, name)), name })));
  }

  async types(): Promise<string[]> {
    const types = new Set(Object.keys(this.overrides));
    for (const folder of this.folders) {
      if (!(await this.files.info(folder))) continue;
      for (const { name, kind } of await this.files.list(folder)) if (kind === 'folder') types.add(name);
    }
    return [...types].sort();
  }

  async names(type: string): Promise<string[]> {
    const names = new Set(this.overrides[type]?.map((object) => String(object.name)));
    for (const folder of this.folders) {
      if (!(await this.files.info(`${folder}/${type}`))) continue;
      for (const { name } of await this.files.list(`${folder}/${type}`))
        if (name.endsWith('.json')) names.add(stemOf(name));
    }
    return [...names].sort();
  }
}
