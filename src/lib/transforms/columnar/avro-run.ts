import { buildColumn, textAt } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import { textFormatter } from '$lib/data/convert';
import { ValueError } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import { readJson, type JsonTree } from '$lib/data/json-text';
import type { Value } from '$lib/data/value';
import type { FileSystem } from '$lib/engine/host';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { openAvro } from '$lib/formats/avro/container';
import { KINDS_MEMBER, meaningOfKind, membersOf } from '$lib/formats/avro/records';
import { readingEach } from '$lib/formats/reading';
import { readerAs, type Stored } from '$lib/formats/stored-values';
import type { AvroDecodeSettings, AvroInputSettings } from './avro';
import { pickedFor } from './columnar-settings';
import { forEachNamedFile, withOpened } from './file-rows';

export function readAvro(context: TransformContext<AvroInputSettings>): Promise<void> {
  const limit = wholeNumber(context.settings.limit, 'Most rows', 0);
  let left = limit > 0 ? limit : Infinity;
  return forEachNamedFile(context, context.settings.nameField, async (path, send) => {
    if (left === 0) return;
    await withOpened(context.files, path, openAvro, async (file) => {
      for await (const records of readingEach(path, () => file.records(Math.min(context.batchRows, left)))) {
        const length = Math.min(records.length, left);
        await send([buildColumn('Avro Record', length, (row) => records[row])], length);
        if ((left -= length) === 0) return;
      }
    });
  });
}

export function fieldsOf(files: FileSystem, path: string): Promise<AvroDecodeSettings['fields']> {
  return withOpened(files, path, openAvro, ({ fields }) =>
    fields.map(({ name, kind }) => ({ ...pickedFor(name, meaningOfKind(kind)), avroType: kind })),
  );
}

function kindOfJson(json: string): string {
  const kind = { '"': 'string', '[': 'array', '{': 'record' }[json[0]];
  if (kind) return kind;
  return /^[tf]/.test(json) ? 'boolean' : /[.E]/.test(json) ? 'double' : 'long';
}

function storedIn(json: string, kind: string): Stored {
  if (kind === 'string') return JSON.parse(json);
  if (kind === 'boolean') return json === 'true';
  if (kind === 'float' || kind === 'double') return Number(json.replaceAll('"', ''));
  if (kind === 'bytes' || kind === 'fixed')
    return Uint8Array.from(JSON.parse(json) as string, (one) => one.charCodeAt(0));
  return /^(decimal|array|map|record)$/.test(kind) ? json : BigInt(json);
}

/** As Java prints a list, a map or a record. Only the last is JSON. */
function javaText(tree: JsonTree, kind: string, isInRecord = false): string {
  if (typeof tree === 'string') return tree[0] === '"' && !isInRecord ? JSON.parse(tree) : tree;
  if (Array.isArray(tree)) return `[${tree.map((item) => javaText(item, '', isInRecord)).join(', ')}]`;
  const members = Array.from(tree, ([key, value]) =>
    kind === 'map' ? `${JSON.parse(key)}=${javaText(value, '')}` : `${key}: ${javaText(value, '', true)}`,
  );
  return `{${members.join(', ')}}`;
}

function readerOf(kind: string, field: Field): (stored: Stored) => Value {
  const meaning = meaningOfKind(kind);
  if (field.type !== 'String') return readerAs(meaning, field);
  if (meaning.type === 'JSON') return (json) => javaText(readJson(json as string), kind);
  const isPrintedByMask = meaning.type === 'Number' || meaning.type === 'Boolean';
  return isPrintedByMask
    ? textFormatter({ ...field, type: meaning.type, length: -1 })
    : readerAs(meaning, field);
}

function memberReader(
  name: string,
  field: Field,
): (record: Map<string, string>, kinds: Record<string, string>) => Value {
  const readers = new Map<string, (stored: Stored) => Value>();
  return (record, kinds) => {
    const json = record.get(name);
    if (json === undefined) {
      const names = [...record.keys()].filter((key) => key !== KINDS_MEMBER);
      throw new ValueError(`The record has no '${name}'. It has: ${names.join(', ')}.`);
    }
    if (json === 'null') return null;
    const kind = Object.hasOwn(kinds, name) ? kinds[name] : kindOfJson(json);
    if (!readers.has(kind)) readers.set(kind, readerOf(kind, field));
    return readers.get(kind)!(storedIn(json, kind));
  };
}

export function decodeAvro(context: TransformContext<AvroDecodeSettings>): Promise<void> {
  const { settings, outputFields, input } = context;
  const index = requireField(input.fields, settings.record);
  const fields = outputFields.slice(input.fields.length);
  const readers = settings.fields.map(({ source }, at) => memberReader(source, fields[at]));
  return mapBatches(context, (batch, report) => {
    const records = Array.from({ length: batch.length }, (_, row) => {
      const text = textAt(batch.column(index) as BytesColumn, row);
      const members = text ? membersOf(text) : undefined;
      return members && { members, kinds: JSON.parse(members.get(KINDS_MEMBER) ?? '{}') };
    });
    const columns = fields.map(({ name, type }, at) =>
      buildColumn(type, batch.length, (row) => {
        const record = records[row];
        try {
          return record ? readers[at](record.members, record.kinds) : null;
        } catch (error) {
          if (!(error instanceof ValueError)) throw error;
          report({ row, field: name, message: error.message });
          return null;
        }
      }),
    );
    return batch.append(outputFields, ...columns);
  });
}
