// An Avro Record travels as JSON, so that a preview shows it and no row carries a schema. Its last member,
// which no Avro name can clash with, says what those of its own values are that JSON cannot tell apart.
// No library is used, as the well-kept one compiles its readers with eval.
import { Decimal } from '$lib/data/decimal';
import { UserError } from '$lib/data/errors';
import type { ValueType } from '$lib/data/field';
import {
  asStored,
  DAYS,
  decimal,
  jsonOf,
  moment,
  WHOLE,
  type Meaning,
  type Stored,
  type TimeUnit,
} from '../stored-values';
import type { AvroBytes } from './bytes';

export const KINDS_MEMBER = '@kinds';
const MAX_DEPTH = 200;
const MAX_VALUES_IN_RECORD = 2 ** 24;

export type AvroSchema = string | AvroSchema[] | AvroType;

interface AvroType {
  readonly type: AvroSchema;
  readonly name?: string;
  readonly namespace?: string;
  readonly fields?: readonly { readonly name: string; readonly type: AvroSchema }[];
  readonly items?: AvroSchema;
  readonly values?: AvroSchema;
  readonly symbols?: readonly string[];
  readonly size?: number;
  readonly logicalType?: string;
  readonly precision?: number;
  readonly scale?: number;
}

/** Of a plain type, a logical one, or `decimal`. Anything else is text. */
export function meaningOfKind(kind: string): Meaning {
  const [, local, what, unit] = /^(local-)?(timestamp|time)-(millis|micros|nanos)$/.exec(kind) ?? [];
  if (unit) return moment(unit as TimeUnit, !local && what === 'timestamp');
  if (kind === 'date') return DAYS;
  if (kind === 'decimal') return { type: 'BigNumber', value: (text) => Decimal.parse(text as string) };
  return kind === 'int' || kind === 'long' ? WHOLE : asStored(TYPES[kind] ?? 'String');
}

const TYPES: Readonly<Record<string, ValueType>> = {
  boolean: 'Boolean',
  float: 'Number',
  double: 'Number',
  bytes: 'Binary',
  fixed: 'Binary',
  array: 'JSON',
  map: 'JSON',
  record: 'JSON',
};

const [NUMBER, BINARY] = [asStored('Number'), asStored('Binary')];

/** A schema with its names looked up. */
interface Reader {
  kind: string;
  branches?: Reader[];
  members?: { readonly name: string; readonly key: string; readonly reader: Reader }[];
  json(input: AvroBytes, depth: number): string;
}

export class RecordReader {
  private readonly named = new Map<string, Reader>();
  private readonly root: Reader;
  private values = 0;

  constructor(schema: AvroSchema) {
    this.root = this.compile(schema, '');
    if (!this.root.members) throw new UserError('it does not hold records');
  }

  /** A union of several types has the kind `union`. */
  get fields(): { name: string; kind: string }[] {
    return this.root.members!.map(({ name, reader }) => {
      const kinds = (reader.branches ?? [reader]).map(({ kind }) => kind).filter((kind) => kind !== 'null');
      return { name, kind: kinds.length === 1 ? kinds[0] : 'union' };
    });
  }

  read(input: AvroBytes): string {
    let [members, kinds] = ['', ''];
    this.values = 0;
    for (const { key, reader } of this.root.members!) {
      const chosen = reader.branches ? picked(reader.branches, input) : reader;
      const json = chosen.json(input, 1);
      members += `${key}${json},`;
      if (
        /^(date|time|local|decimal|bytes|fixed|float|map)/.test(chosen.kind) ||
        (chosen.kind === 'double' && json[0] === '"')
      )
        kinds += `${kinds && ','}${key}"${chosen.kind}"`;
    }
    return kinds ? `{${members}"${KINDS_MEMBER}":{${kinds}}}` : `{${members.slice(0, -1)}}`;
  }

  private within(reader: Reader, input: AvroBytes, depth: number): string {
    if (depth > MAX_DEPTH) throw new UserError(`a record nests more than ${MAX_DEPTH} deep`);
    if (++this.values > MAX_VALUES_IN_RECORD) throw new UserError('a record has more than 16 million values');
    return reader.json(input, depth + 1);
  }

  private compile(schema: AvroSchema, namespace: string): Reader {
    if (Array.isArray(schema)) {
      const branches = schema.map((branch) => this.compile(branch, namespace));
      return { kind: 'union', branches, json: (input, depth) => picked(branches, input).json(input, depth) };
    }
    const own = typeof schema === 'string' ? { type: schema } : schema;
    if (typeof own.type !== 'string') return this.compile(own.type, namespace);
    const known =
      this.named.get(`${namespace}.${own.type}`) ??
      this.named.get(own.type) ??
      this.named.get(`.${own.type}`);
    if (known) return known;
    const reader: Reader = { kind: own.type, json: () => 'null' };
    if (own.name && /^(record|error|enum|fixed)$/.test(own.type)) {
      const name = own.name.includes('.') ? own.name : `${own.namespace ?? namespace}.${own.name}`;
      namespace = name.slice(0, name.lastIndexOf('.'));
      this.named.set(name, reader);
    }
    return Object.assign(reader, this.compileType(own, namespace));
  }

  private compileType(own: AvroType, namespace: string): Partial<Reader> {
    const { type, logicalType = '' } = own;
    const plain = (meaning: Meaning, read: (input: AvroBytes) => Stored): Partial<Reader> => ({
      json: (input) => jsonOf(meaning, read(input)),
    });
    switch (type) {
      case 'null':
        return {};
      case 'boolean':
        return { json: (input) => String(input.byte() !== 0) };
      case 'int':
      case 'long':
        return {
          kind: /^(date|(local-)?time[a-z-]+)$/.test(logicalType) ? logicalType : type,
          json: (input) => String(input.long()),
        };
      case 'float':
      case 'double':
        return plain(NUMBER, (input) => input[type]());
      case 'string':
        return { json: (input) => JSON.stringify(input.text()) };
      case 'enum':
        return { json: (input) => JSON.stringify(picked(own.symbols!, input)) };
      case 'bytes':
      case 'fixed': {
        const read = (input: AvroBytes): Uint8Array => input.fixed(type === 'fixed' ? own.size : undefined);
        if (logicalType !== 'decimal') return plain(BINARY, read);
        return { kind: logicalType, ...plain(decimal(own.precision ?? -1, own.scale ?? 0), read) };
      }
      case 'array':
      case 'map': {
        const reader = this.compile((own.items ?? own.values)!, namespace);
        const json: Reader['json'] = (input, depth) => {
          const items: string[] = [];
          input.each(() =>
            items.push(
              (type === 'map' ? `${JSON.stringify(input.text())}:` : '') + this.within(reader, input, depth),
            ),
          );
          return type === 'map' ? `{${items.join(',')}}` : `[${items.join(',')}]`;
        };
        return { json };
      }
      case 'record':
      case 'error': {
        const members = own.fields!.map(({ name, type }) => ({
          name,
          key: `${JSON.stringify(name)}:`,
          reader: this.compile(type, namespace),
        }));
        return {
          members,
          json: (input, depth) =>
            `{${members.map(({ key, reader }) => key + this.within(reader, input, depth)).join(',')}}`,
        };
      }
      default:
        throw new UserError(`its schema has the unknown type '${type}'`);
    }
  }
}

function picked<T>(choices: readonly T[], input: AvroBytes): T {
  const choice = choices[input.count()];
  if (choice === undefined) throw new Error('a value is none of those that its schema allows');
  return choice;
}

const STRING_OR_MARK = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{},]/g;

/** The JSON of each of a record's own values, by name. */
export function membersOf(record: string): Map<string, string> {
  const members = new Map<string, string>();
  let [depth, name, start] = [0, '', -1];
  for (const { 0: token, index } of record.matchAll(STRING_OR_MARK)) {
    if (start < 0 && token[0] === '"') [name, start] = [token.slice(1, -1), index + token.length + 1];
    else if (depth === 1 && start >= 0 && (token === ',' || token === '}')) {
      members.set(name, record.slice(start, index));
      start = -1;
    } else if (token === '{' || token === '[') depth++;
    else if (token === '}' || token === ']') depth--;
  }
  return members;
}
