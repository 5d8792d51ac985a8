// Converts a project's Kettle files. It writes nothing, and gives the files to add.
import { messageOf, UserError } from '$lib/data/errors';
import { encodeUtf8 } from '$lib/data/utf8';
import { fileNameOf } from '$lib/engine/paths';
import { flowKindOf } from '$lib/model/flow/flow';
import type { JsonObject } from '$lib/model/json-document';
import { decodeTextFile } from '$lib/model/text-file';
import { parseProperties } from '../properties';
import { Draft } from './draft';
import { convertFlow } from './flow';
import {
  addDataSources,
  convertConnection,
  convertPartitionSchema,
  dataSourceConnection,
  type DataSources,
  type NamedObject,
} from './metadata';
import { convertedPath, isKettleFlow, isKettleSettings } from './names';
import { fileSafe, Shelf } from './shelf';
import { convertValue, convertVariables, type Tell } from './texts';

export interface KettleSource {
  /** Those of all the project's files. */
  readonly paths: readonly string[];
  read(path: string): Promise<Uint8Array>;
  /** The metadata objects of a type that the project has. */
  existing(type: string): Promise<readonly JsonObject[]>;
}

/** Something that did not carry over. */
export interface Remark {
  /** The Kettle file. */
  readonly file: string;
  readonly place?: string;
  readonly message: string;
}

export interface ConvertedFlow {
  readonly from: string;
  readonly path: string;
  readonly bytes: Uint8Array;
}

export interface Conversion {
  readonly flows: ConvertedFlow[];
  /** New objects, by type. */
  readonly metadata: Readonly<Record<'rdbms' | 'partition', readonly NamedObject[]>>;
  readonly variables: Map<string, string>;
  readonly remarks: Remark[];
}

/** Converts the `wanted` files and those that they call, with the connections and variables that all share. */
export async function convertKettle(source: KettleSource, wanted: readonly string[]): Promise<Conversion> {
  const converter = new Converter(
    source,
    new Shelf('connection', await source.existing('rdbms')),
    new Shelf('partition schema', await source.existing('partition')),
  );
  await converter.readSettings();
  await converter.convertFlows(wanted.filter(isKettleFlow));
  return converter.result;
}

class Converter {
  readonly result: Conversion;
  private readonly dataSources: DataSources = new Map();
  private readonly taken: Set<string>;

  constructor(
    private readonly source: KettleSource,
    private readonly connections: Shelf,
    private readonly partitions: Shelf,
  ) {
    const metadata = { rdbms: connections.added, partition: partitions.added };
    this.result = { flows: [], metadata, variables: new Map(), remarks: [] };
    this.taken = new Set(source.paths.map((path) => path.toLowerCase()));
  }

  async readSettings(): Promise<void> {
    const paths = this.source.paths.filter(isKettleSettings);
    // Connections refer to data sources, so those come first.
    for (const path of paths.filter((other) => /\.properties$/i.test(other)))
      await this.withFile(path, (bytes) => this.readProperties(path, bytes));
    for (const path of paths.filter((other) => !/\.properties$/i.test(other)))
      await this.withFile(path, (bytes) => this.readShared(Draft.read(bytes), this.tellAt(path)));
  }

  async convertFlows(wanted: readonly string[]): Promise<void> {
    const queue = new Set(wanted);
    for (const from of queue) {
      await this.withFile(from, (bytes) => {
        const called = this.convert(from, bytes);
        for (const path of this.source.paths.filter(isKettleFlow)) {
          const target = convertedPath(path).toLowerCase();
          if (called.has(fileNameOf(target)) && !this.taken.has(target)) queue.add(path);
        }
      });
    }
    for (const [name, source] of this.dataSources) {
      if (source.url) this.connections.put(dataSourceConnection(name, source), () => {});
    }
  }

  private readProperties(path: string, bytes: Uint8Array): void {
    const tell = this.tellAt(path);
    const properties = parseProperties(propertiesText(bytes, tell));
    if (/jdbc\.properties$/i.test(path)) return addDataSources(this.dataSources, properties);
    const { variables } = this.result;
    for (const [name, written] of properties) {
      const value = convertValue(convertVariables(written, tell));
      if (name.startsWith('KETTLE_')) {
        if (!value) continue;
        tell(`${name} is kept as a variable, but what it switched in Kettle does not follow it here.`);
      }
      if (!variables.has(name)) variables.set(name, value);
      else if (variables.get(name) !== value)
        tell(`Another kettle.properties sets ${name}, and that is used.`);
    }
  }

  private readShared(root: Draft, tell: Tell): void {
    for (const element of root.name === 'connection' ? [root] : root.all('connection'))
      this.connections.share(convertConnection(element, this.dataSources, tell), tell);
    for (const element of root.all('partitionschema'))
      this.partitions.share(convertPartitionSchema(element), tell);
    for (const step of root.all('step'))
      tell(
        `The step '${step.get('name')}' is no longer shared. Each pipeline has the copy that its file had.`,
      );
  }

  /** Gives the names of the files that it calls, in lower case. */
  private convert(from: string, bytes: Uint8Array): Set<string> {
    const path = convertedPath(from);
    if (this.taken.has(path.toLowerCase()))
      throw new UserError(`${path} exists already, and is kept as it is.`);
    const root = Draft.read(bytes);
    const tell = this.tellAt(from);
    const connections = root.all('connection');
    const schemas = root.all('info/partitionschemas/partitionschema');
    const flow = convertFlow(root, { paths: this.source.paths, tellAt: (place) => this.tellAt(from, place) });
    if (flow.name !== flowKindOf(path))
      throw new UserError(`It holds a ${root.name}, so its extension is wrong.`);

    const shelve = (shelf: Shelf, objects: NamedObject[]): Map<string, string> =>
      new Map(objects.map((object) => [object.name.toLowerCase(), shelf.put(object, tell)]));
    const connectionNames = shelve(
      this.connections,
      connections.map((element) => convertConnection(element, this.dataSources, tell)),
    );
    const schemaNames = shelve(this.partitions, schemas.map(convertPartitionSchema));
    const called = new Set<string>();
    flow.walk((element, parent) => {
      const { name, text } = element;
      if (/connection$/i.test(name) || (name === 'name' && parent.name === 'connection'))
        element.text = connectionNames.get(text.toLowerCase()) ?? fileSafe(text);
      if (name === 'schema_name' && parent.name.endsWith('partitioning'))
        element.text = schemaNames.get(text.toLowerCase()) ?? text;
      if (flowKindOf(text)) called.add(text.replace(/.*[/\\}]/s, '').toLowerCase());
    });
    const xml = `<?xml version="1.0" encoding="UTF-8"?>\n${flow.print()}`;
    this.result.flows.push({ from, path, bytes: encodeUtf8(xml) });
    this.taken.add(path.toLowerCase());
    return called;
  }

  /** One bad file does not stop the others. */
  private async withFile(path: string, use: (bytes: Uint8Array) => void): Promise<void> {
    try {
      use(await this.source.read(path));
    } catch (error) {
      this.tellAt(path)(`It was not converted. ${messageOf(error)}`);
    }
  }

  private tellAt(file: string, place?: string): Tell {
    const { remarks } = this.result;
    return (message) => {
      if (!remarks.some((other) => other.file === file && other.place === place && other.message === message))
        remarks.push({ file, place, message });
    };
  }
}

/** Java reads these as Latin-1, but editors save them as UTF-8. */
function propertiesText(bytes: Uint8Array, tell: Tell): string {
  try {
    return decodeTextFile(bytes).text;
  } catch {
    tell('It is not UTF-8, so it was read as Latin-1. Check the values that have accents.');
    return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  }
}
