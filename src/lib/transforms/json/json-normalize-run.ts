import type { TransformContext } from '$lib/engine/plugin/transform';
import { jsonPieces } from '$lib/formats/json/stream';
import { PLAIN_STYLE } from '$lib/formats/json/value';
import { DocumentError } from '$lib/formats/text/text-pieces';
import { readDocuments } from '../documents/read-documents';
import type { DocumentRecord } from '../documents/record-writer';
import { flatRecords } from './flatten';
import { jsonCell } from './json-cells';
import type { JsonNormalizeSettings } from './json-normalize-input';

export function readNormalized(context: TransformContext<JsonNormalizeSettings>): Promise<void> {
  const { settings, variables } = context;
  const flattening = { ...settings, recordPath: variables.expand(settings.recordPath) };
  const keys = settings.fields.map(({ path }) => variables.resolve(path));
  const read = flatRecords(flattening);
  return readDocuments(context, {
    errorRows: { code: 'JsonNormalizeInput001', carry: 'input' },
    decode: jsonPieces,
    whenEmpty: [{ cells: [] }],
    async *records(pieces) {
      let isBlank = true;
      for await (const records of read(pieces)) {
        isBlank &&= records.length === 0;
        yield records.map(({ values, line }): DocumentRecord => {
          const cells = settings.fields.map(({ name, type }, index) => {
            if (!settings.allowMissing && !values.has(keys[index]))
              throw new DocumentError(`The record lacks '${keys[index]}', for the field '${name}'.`, line);
            return jsonCell(values.get(keys[index]), type, PLAIN_STYLE);
          });
          return { cells, line };
        });
      }
      // As in Hop, a source with no records gives a row of nulls.
      if (isBlank) yield [{ cells: [] }];
    },
  });
}
