import type { Batch } from '$lib/data/batch';
import { requireField } from '$lib/data/field';
import { copyFile } from '$lib/engine/file-streams';
import { folderOf } from '$lib/engine/paths';
import { defineTransform, type TransformContext } from '$lib/engine/plugin/transform';
import { choice, flag, type SettingsOf } from '$lib/model/settings/setting';
import { FolderSync } from 'lucide';
import { forEachRow } from '../each-row';
import { addToResultSetting, nameFieldSetting } from './file-table';
import { addToResult } from './input-files';
import { checkTarget, pathIn, sourceIn } from './row-paths';

const when = { operation: ['copy', 'move'] };

const settings = {
  operation: choice('operation_type', {
    label: 'Operation',
    options: { copy: 'Copy', move: 'Move', delete: 'Delete' },
  }),
  sourceField: nameFieldSetting('sourcefilenamefield', { label: 'Source file field' }),
  targetField: nameFieldSetting('targetfilenamefield', { label: 'Target file field', when }),
  overwrites: flag('overwritetargetfile', {
    label: 'Replace a target that exists',
    help: 'Otherwise both files stay as they are.',
    when,
  }),
  makesFolder: flag('createparentfolder', { label: "Make the target's folder", when }),
  simulates: flag('simulate', {
    label: 'Only pretend',
    help: 'The rows are checked, and no file changes.',
    initial: true,
  }),
  addsToResult: addToResultSetting('addresultfilenames', { when }),
};

export const processFiles = defineTransform({
  type: 'ProcessFiles',
  name: 'Process files',
  category: 'Utility',
  tags: ['copy', 'move', 'delete', 'rename'],
  icon: FolderSync,
  help: 'Copies, moves or deletes the file that each row names.',
  settings,
  writes: true,
  errorHop: true,
  fields({ settings, input }) {
    requireField(input, settings.sourceField);
    if (settings.operation !== 'delete') requireField(input, settings.targetField);
    return input;
  },
  run(context) {
    if (context.settings.simulates) context.log.basic("'Only pretend' is on, so no file changes.");
    return forEachRow(
      context,
      { field: context.settings.sourceField, code: 'ProcessFiles001' },
      async (row, write) => {
        await process(context, row);
        await write([[]]);
      },
    );
  },
});

async function process(context: TransformContext<SettingsOf<typeof settings>>, row: Batch): Promise<void> {
  const { files, log } = context;
  const { operation, sourceField, targetField, overwrites, makesFolder, simulates, addsToResult } =
    context.settings;
  const { path: source } = await sourceIn(files, row, sourceField);
  if (operation === 'delete') return simulates ? undefined : files.remove(source);
  const target = pathIn(files, row, targetField);
  const isThere = await checkTarget(files, target, makesFolder);
  if (isThere && !overwrites) log.detailed(`${target} exists, and stays as it is.`);
  else if (!simulates) {
    await files.makeFolder(folderOf(target));
    await (operation === 'copy' ? copyFile(context, source, target) : files.move(source, target));
  }
  if (addsToResult && (isThere || !simulates)) await addToResult(context, target);
}
