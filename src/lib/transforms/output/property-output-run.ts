import { textAt } from '$lib/data/cells';
import { rowsFlagged } from '$lib/data/column-rows';
import { formatColumn } from '$lib/data/column-text';
import { textFormatter } from '$lib/data/convert';
import { makeField, requireField } from '$lib/data/field';
import { encodeUtf8 } from '$lib/data/utf8';
import { folderOf } from '$lib/engine/paths';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { writeWholeFile } from '$lib/engine/whole-files';
import { printProperties } from '$lib/formats/properties';
import { addToResult } from '../files/input-files';
import { loadProperties } from '../input/property-input-run';
import type { PropertyOutputSettings } from './property-output';

type Context = TransformContext<PropertyOutputSettings>;

export async function writeProperties(context: Context): Promise<void> {
  const { settings, files, input } = context;
  const names = [
    settings.keyField,
    settings.valueField,
    ...(settings.pathInField ? [settings.pathField] : []),
  ];
  const ownPath = pathOf(context);
  const byPath = new Map<string, Map<string, string>>();
  let [latestPath, seen] = ['', new Set<string>()];
  for await (const borrowed of input.borrow()) {
    const problems = context.problems(borrowed);
    const batch = borrowed.reportingTo(problems.report);
    const columns = names
      .map((name) => requireField(input.fields, name))
      .map((index) => formatColumn(batch.column(index), input.fields[index]));
    const isDropped = new Uint8Array(batch.length);
    for (let row = 0; row < batch.length; row++) {
      const [key, value, named = ownPath] = columns.map((column) => textAt(column, row));
      if (key === null || !named) {
        isDropped[row] = 1;
        problems.report({
          row,
          field: names[key === null ? 0 : 2],
          message: 'It is null.',
          code: 'PROPSOUTPUTO001',
        });
        continue;
      }
      const path = files.resolve(named);
      if (path !== latestPath) [latestPath, seen] = [path, new Set()];
      isDropped[row] = Number(seen.has(key));
      if (isDropped[row]) continue;
      seen.add(key);
      byPath.set(path, (byPath.get(path) ?? new Map<string, string>()).set(key, value ?? ''));
    }
    await problems.settle(batch);
    const kept = batch.take(rowsFlagged(isDropped, 0));
    context.count('output', kept.length);
    await context.output.write(kept);
  }
  for (const [path, entries] of byPath) await store(context, path, entries);
}

function now(mask: string): string {
  return textFormatter(makeField('', 'Date', { mask }))(Date.now())!;
}

function pathOf({ settings, copy }: Context): string {
  const { path, addDate, addTime, addCopy, extension } = settings;
  const parts = [
    path,
    addDate && now('_yyyyMMdd'),
    addTime && now('_HHmmss'),
    addCopy && `_${copy}`,
    extension && `.${extension}`,
  ];
  return parts.filter(Boolean).join('');
}

async function store(context: Context, path: string, entries: ReadonlyMap<string, string>): Promise<void> {
  const { settings, files } = context;
  const earlier = settings.append && (await files.info(path)) ? await loadProperties(context, path) : [];
  const comments = [settings.comment, now('EEE MMM dd HH:mm:ss zzz yyyy')].filter(Boolean);
  if (settings.makeFolder) await files.makeFolder(folderOf(path));
  await writeWholeFile(files, path, encodeUtf8(printProperties(new Map([...earlier, ...entries]), comments)));
  if (settings.addToResult) await addToResult(context, path);
}
