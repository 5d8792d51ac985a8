import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import { UserError } from '$lib/data/errors';
import { findField } from '$lib/data/field';
import { trimText } from '$lib/data/whitespace';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { DocumentError, type TextPieces } from '$lib/formats/text/text-pieces';
import { xmlPieces } from '$lib/formats/xml/encoding';
import { declaredPrefix, localPartOf, XmlParser } from '$lib/formats/xml/parser';
import { eachText, withDocument } from '../documents/read-documents';
import type { Source } from '../documents/record-writer';
import { addToResult } from '../files/input-files';
import { chosenFacts, type Fact, type XmlStreamSettings } from './xml-input-stream';

const KINDS = {
  START_ELEMENT: 1,
  END_ELEMENT: 2,
  CHARACTERS: 4,
  START_DOCUMENT: 7,
  END_DOCUMENT: 8,
  ATTRIBUTE: 10,
  CDATA: 12,
  NAMESPACE: 13,
};

interface Element {
  readonly id: number;
  readonly level: number;
  readonly name: string;
  readonly path: string;
  readonly parent?: Element;
}

interface XmlEvent {
  readonly kind: keyof typeof KINDS;
  readonly number: number;
  readonly line: number;
  readonly column: number;
  readonly element: Element;
  readonly name: string;
  readonly value: string;
}

const FACTS: Record<Fact, (event: XmlEvent, file: string) => string | number | undefined> = {
  Filename: (_, file) => file,
  RowNumber: ({ number }) => number,
  DataTypeNumeric: ({ kind }) => KINDS[kind],
  DataTypeDescription: ({ kind }) => kind,
  XmlLocationLine: ({ line }) => line,
  XmlLocationColumn: ({ column }) => column,
  XmlElementID: ({ element }) => element.id,
  XmlParentElementID: ({ element }) => element.parent?.id,
  XmlElementLevel: ({ element }) => element.level,
  XmlPath: ({ element }) => element.path,
  XmlParentPath: ({ element }) => element.parent?.path,
  XmlDataName: ({ name }) => name,
  XmlDataValue: ({ value }) => value,
};

export async function streamXml(context: TransformContext<XmlStreamSettings>): Promise<void> {
  const { settings, input, outputFields, batchRows } = context;
  const skip = wholeNumber(settings.skip, 'Rows to skip', 0);
  const facts = chosenFacts(settings).map((fact) => FACTS[fact]);
  let room = Math.max(0, wholeNumber(settings.limit, 'Row limit', 0)) || Infinity;

  const send = async (events: XmlEvent[], file: string, source?: Source): Promise<void> => {
    const kept = source?.batch?.take(new Int32Array(events.length).fill(source.row!)).stored ?? [];
    const columns = facts.map((fact, index) =>
      buildColumn(outputFields[kept.length + index].type, events.length, (row) => {
        const value = fact(events[row], file);
        return typeof value === 'number' ? BigInt(value) : value || null;
      }),
    );
    await context.output.write(new Batch(outputFields, [...kept, ...columns], events.length));
  };
  /** False once the limit is reached. */
  const read = async (pieces: TextPieces, file: string, source?: Source): Promise<boolean> => {
    for await (const events of eventsOf(pieces, settings)) {
      const wanted = events.filter(({ number }) => number > skip).slice(0, room);
      context.count('input', events.length);
      for (let start = 0; start < wanted.length; start += batchRows)
        await send(wanted.slice(start, start + batchRows), file, source);
      await context.checkpoint();
      if ((room -= wanted.length) === 0) return false;
    }
    return true;
  };
  const readFile = (path: string, source?: Source): Promise<boolean> =>
    withDocument(context.files, path, async (file) => {
      if (settings.addToResult) await addToResult(context, path);
      return read(xmlPieces(file, settings.encoding), path, source);
    });

  if (settings.fromField)
    return eachText(context, settings.sourceField, (text, source) =>
      read([text], '', source).catch((error: unknown) => {
        throw error instanceof DocumentError ? new UserError(error.within(source.name)) : error;
      }),
    );
  if (findField(input.fields, settings.path) >= 0)
    return eachText(context, settings.path, (path, source) => {
      if (path === '') throw new UserError(`There is no file name in ${source.name}.`);
      return readFile(context.variables.resolve(path), source);
    });
  if (!input.connected) return void (await readFile(settings.path));
  for await (const batch of input)
    for (let row = 0; row < batch.length; row++)
      if (!(await readFile(settings.path, { name: '', batch, row }))) return;
}

async function* eventsOf(
  pieces: TextPieces,
  { namespaces, trims }: XmlStreamSettings,
): AsyncGenerator<XmlEvent[]> {
  const events: XmlEvent[] = [];
  let element: Element = { id: 0, level: 0, name: '', path: '' };
  let [elements, number] = [0, 0];
  const shown = (name: string): string => (namespaces ? name : localPartOf(name));
  const add = (kind: XmlEvent['kind'], name = element.name, value = ''): void =>
    void events.push({
      kind,
      number: ++number,
      line: parser.line,
      column: parser.column,
      element,
      name,
      value,
    });
  const parser = new XmlParser({
    open(tag, attributes) {
      const name = shown(tag);
      element = {
        id: ++elements,
        level: element.level + 1,
        name,
        path: `${element.path}/${name}`,
        parent: element,
      };
      add('START_ELEMENT');
      const keys = Object.keys(attributes);
      for (const key of namespaces ? keys : [])
        if (declaredPrefix(key) !== undefined) add('NAMESPACE', declaredPrefix(key), attributes[key]);
      for (const key of keys)
        if (declaredPrefix(key) === undefined) add('ATTRIBUTE', shown(key), attributes[key]);
    },
    close() {
      add('END_ELEMENT');
      element = element.parent!;
    },
    text(text, isCdata) {
      const value = trims ? trimText(text, 'both') : text;
      if (value !== '') add(isCdata ? 'CDATA' : 'CHARACTERS', element.name, value);
    },
  });
  add('START_DOCUMENT');
  for await (const piece of pieces) {
    parser.write(piece);
    yield events.splice(0);
  }
  parser.end();
  add('END_DOCUMENT');
  yield events;
}
