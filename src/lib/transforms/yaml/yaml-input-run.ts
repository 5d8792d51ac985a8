import { textFormatter } from '$lib/data/convert';
import { makeField, type ValueType } from '$lib/data/field';
import { timestampOf } from '$lib/data/timestamp';
import type { Value } from '$lib/data/value';
import type { FileSystem, ReadableFile } from '$lib/engine/host';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { namesOneValue, select } from '$lib/formats/json/path';
import { parsePath } from '$lib/formats/json/path-syntax';
import { JsonNumber, PLAIN_STYLE, type Json } from '$lib/formats/json/value';
import { encodingNamed } from '$lib/formats/text/encodings';
import { headOf, textPieces, unmarkedUtf16, wholeText, type TextPieces } from '$lib/formats/text/text-pieces';
import { parseYaml, YamlDate, type YamlDocument } from '$lib/formats/yaml';
import { readDocuments, withDocument } from '../documents/read-documents';
import type { DocumentRecord } from '../documents/record-writer';
import { jsonCell } from '../json/json-cells';
import { guessTreeFields, likeliestList, pathOfKeys } from '../json/tree-guess';
import type { YamlInputSettings } from './yaml-input';

const JAVA_DATE = makeField('', 'Date', { mask: 'EEE MMM dd HH:mm:ss zzz yyyy' });

export function readYaml(context: TransformContext<YamlInputSettings>): Promise<void> {
  const { fields, encoding } = context.settings;
  const finders = fields.map(({ path }) => finderOf(context.variables.expand(path).trim()));
  const recordsOf = ({ value, line }: YamlDocument): DocumentRecord[] => {
    if (!(value instanceof Map))
      return [{ cells: fields.slice(0, 1).map(({ type }) => cellOf(value, type)), line }];
    const found = finders.map((find) => find(value));
    const count = Math.max(1, ...found.map((one) => (Array.isArray(one) ? one.length : 1)));
    return Array.from({ length: count }, (_, row) => ({
      cells: found.map((one, index) => cellOf(Array.isArray(one) ? one[row] : one, fields[index].type)),
      line,
    }));
  };
  return readDocuments(context, {
    errorRows: { code: 'YamlInput001', carry: 'input' },
    decode: (file) => yamlPieces(file, encoding),
    async *records(pieces) {
      yield (await entriesIn(pieces)).flatMap(recordsOf);
    },
  });
}

export function guessYaml(
  files: FileSystem,
  path: string,
  chosen?: YamlInputSettings,
): Promise<Partial<YamlInputSettings>> {
  return withDocument(files, path, async (file) => {
    const entries = (await entriesIn(yamlPieces(file, chosen?.encoding ?? ''))).map(({ value }) => value);
    const { keys, items } = likeliestList(entries);
    const start = keys ? `${pathOfKeys('$', keys)}[*]` : '$';
    const isDate = (value: Json): boolean => value instanceof YamlDate;
    return {
      fields: guessTreeFields(
        items,
        (inner) => pathOfKeys(start, inner).replace(/^\$(\.(?!\[)|$)/, ''),
        isDate,
      ),
    };
  });
}

async function* yamlPieces(file: ReadableFile, encoding: string): AsyncGenerator<string> {
  yield* textPieces(file, unmarkedUtf16(await headOf(file, 2)) ?? encodingNamed(encoding));
}

/** The documents, with the items in place of one that is a list. */
async function entriesIn(pieces: TextPieces): Promise<YamlDocument[]> {
  return parseYaml(await wholeText(pieces)).flatMap(({ value, line }) =>
    (value === null ? [] : [value].flat()).map((item) => ({ value: item, line })),
  );
}

/** A key is taken as it is written where the map has it, since keys may hold dots and spaces. */
function finderOf(key: string): (map: Map<string, Json>) => Json | undefined {
  if (key === '') return (map) => map;
  const path = /^\$$|^[^\s@[]*[.[]/.test(key) && !/^[^[]*\s/.test(key) ? parsePath(key) : undefined;
  return (root) => {
    if (root.has(key) || !path) return root.get(key);
    const found = select(path.steps, root, {
      root,
      missingIsNull: !path.steps.some(({ kind }) => kind === 'descend'),
    });
    return namesOneValue(path) ? found[0] : found;
  };
}

function cellOf(value: Json | undefined, type: ValueType): Value {
  if (value === undefined || value === null) return null;
  if (value instanceof YamlDate && type === 'Date') return +value;
  if (value instanceof YamlDate && type === 'Timestamp') return timestampOf(+value, 0);
  return type === 'String' || type === 'None' || value instanceof YamlDate
    ? textOf(value)
    : jsonCell(value, type, PLAIN_STYLE);
}

/** In Hop's layout. */
function textOf(value: Json): string {
  if (value instanceof YamlDate) return textFormatter(JAVA_DATE)(+value)!;
  if (value instanceof JsonNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(textOf).join(', ')}]`;
  if (value instanceof Map)
    return `{${Array.from(value, ([key, member]) => `${key}:  ${textOf(member)}`).join(',')}}`;
  return String(value);
}
