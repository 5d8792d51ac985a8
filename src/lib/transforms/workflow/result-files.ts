import { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { formatColumn } from '$lib/data/column-text';
import { makeField, requireField } from '$lib/data/field';
import { fileNameOf, fileUrl } from '$lib/engine/paths';
import { mapBatches, writeInPieces } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import type { ResultFile } from '$lib/engine/result';
import { choice, text } from '$lib/model/settings/setting';
import { FileDown, FileUp } from 'lucide';

const KINDS = { GENERAL: 'General', LOG: 'Log', ERRORLINE: 'Error line', ERROR: 'Error', WARNING: 'Warning' };

const FILE_FIELDS = [
  ...['type', 'filename', 'path', 'parentorigin', 'origin', 'comment'].map((name) =>
    makeField(name, 'String'),
  ),
  makeField('timestamp', 'Date'),
];

export const filesToResult = defineTransform({
  type: 'FilesToResult',
  name: 'Set files in result',
  category: 'Workflow',
  tags: ['file names', 'attach', 'hand over'],
  icon: FileUp,
  help: "Hands the files that a field names to the workflow's next action.",
  settings: {
    field: text('filename_field', { label: 'File name field', role: 'input-field', required: true }),
    kind: choice('file_type', { label: 'Kind of file', options: KINDS }),
  },
  fields({ settings, input }) {
    requireField(input, settings.field);
    return input;
  },
  run(context) {
    const { settings, files, pipeline, name: origin } = context;
    const index = requireField(context.input.fields, settings.field);
    const kind = settings.kind.toLowerCase() as ResultFile['kind'];
    return mapBatches(context, async (batch, report) => {
      const paths = formatColumn(batch.column(index), batch.fields[index]);
      for (let row = 0; row < batch.length; row++) {
        const path = textAt(paths, row);
        if (path) await pipeline.addResultFile({ path: files.resolve(path), kind, origin });
        else report({ row, field: settings.field, value: null, message: 'It names no file.' });
      }
      return batch;
    });
  },
});

export const filesFromResult = defineTransform({
  type: 'FilesFromResult',
  name: 'Get files from result',
  category: 'Workflow',
  tags: ['file names', 'previous', 'receive'],
  icon: FileDown,
  help: "Gives a row for each file that the workflow's earlier actions read, wrote or handed over.",
  settings: {},
  input: 'none',
  fields: () => FILE_FIELDS,
  async run(context) {
    const { files } = await context.pipeline.previousResult();
    const rows = files.map(({ kind, path, flow, origin, time }) => [
      KINDS[kind.toUpperCase() as keyof typeof KINDS],
      fileNameOf(path),
      fileUrl(path),
      flow ?? null,
      origin,
      null,
      time ?? null,
    ]);
    context.count('read', rows.length);
    await writeInPieces(context, Batch.fromRows(FILE_FIELDS, rows));
  },
});
