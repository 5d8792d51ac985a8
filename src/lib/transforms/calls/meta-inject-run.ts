import type { Batch } from '$lib/data/batch';
import { textFormatter } from '$lib/data/convert';
import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { fileNameOf, folderOf } from '$lib/engine/paths';
import type { RowReader, TransformContext } from '$lib/engine/plugin/transform';
import { writeWholeFile } from '$lib/engine/whole-files';
import { editNodeSettings, sameName } from '$lib/model/flow/edit';
import { findNode, saveFlow, type Pipeline } from '$lib/model/flow/flow';
import { inject, injectionTargets, type Injected } from '$lib/model/settings/injection';
import { readSettings } from '$lib/model/settings/read';
import type { Schema } from '$lib/model/settings/setting';
import { openCalled } from './called-file';
import type { InjectionSettings } from './meta-inject';
import { streamThrough } from './streaming-call';

type Context = TransformContext<InjectionSettings>;

interface Source {
  readonly from: string;
  readonly reader: RowReader;
  readonly batches: Batch[];
}

export async function runInjection(context: Context): Promise<void> {
  const { settings, files, log } = context;
  const template = await openCalled(context, 'pipeline', settings.file);
  const streams = context.readApart('hop');
  const isStreaming = !settings.onlyInjects && settings.streamSource !== '' && settings.streamTarget !== '';
  const streamed = isStreaming
    ? streams.find(({ from }) => sameName(from, settings.streamSource))
    : undefined;
  if (isStreaming && !streamed)
    throw new UserError(
      `It streams the rows of '${settings.streamSource}', but no enabled hop comes from there.`,
    );

  const sources = streams
    .filter((stream) => stream !== streamed)
    .map((stream): Source => ({ ...stream, batches: [] }));
  for (const { reader, batches } of sources) for await (const batch of reader) batches.push(batch);
  const empty = sources.filter(({ batches }) => batches.length === 0);
  if (empty.length > 0 && (!settings.allowsEmpty || empty.length === sources.length))
    return log.basic(`'${empty[0].from}' gave no rows, so the template is not run.`);

  const content = saveFlow(injected(context, template, sources));
  if (settings.savedFile) {
    if (settings.makesFolder) await files.makeFolder(folderOf(files.resolve(settings.savedFile)));
    await writeWholeFile(files, settings.savedFile, content);
  }
  if (settings.onlyInjects) return;
  const call = {
    kind: 'pipeline',
    path: settings.file,
    content,
    runConfiguration: settings.runConfiguration,
    parameters: {},
    inherits: true,
    fed: streamed && { transform: settings.streamTarget, fields: streamed.reader.fields },
    tapped: settings.tapped || undefined,
  } as const;
  await streamThrough(context, call, streamed?.reader.borrow());
}

/** As in Hop, a mapping whose source, target or key has gone is passed over, since templates outlive them. */
function injected(context: Context, template: Pipeline, sources: readonly Source[]): Pipeline {
  const { settings, catalogue, log } = context;
  const file = fileNameOf(settings.file);
  for (const name of new Set(settings.mappings.map(({ target }) => target)))
    if (!findNode(template, name)) log.warn(`${file} has no transform called '${name}' to inject into.`);

  return template.nodes.reduce((flow, node) => {
    const declaration = catalogue.transforms.get(node.type);
    const mappings = settings.mappings.filter(({ target }) => findNode(template, target) === node);
    if (!declaration || mappings.length === 0) return flow;
    const known = injectionTargets(declaration.settings).map(({ key }) => key);
    const values = new Map<string, Injected>();
    for (const mapping of mappings) {
      const value = valueOf(context, mapping, sources);
      if (!known.includes(mapping.key) && !declaration.injection?.keys[mapping.key])
        log.warn(`'${node.name}' in ${file} has no setting with the key ${mapping.key}.`);
      else if (value !== undefined) values.set(mapping.key, value);
    }
    try {
      const changed = inject(declaration.settings, readSettings(declaration.settings, node.element), values);
      const completed = declaration.injection?.apply(changed, values) ?? changed;
      const edited = editNodeSettings(flow, node.name, declaration.settings, completed);
      return editNodeSettings(edited, node.name, underCurrentNames(declaration.settings), completed);
    } catch (error) {
      throw error instanceof UserError
        ? new UserError(`Cannot inject into '${node.name}' of ${file}. ${error.message}`)
        : error;
    }
  }, template);
}

/** Hop saves an injected pipeline with today's element names, and what reads that file looks for those. */
function underCurrentNames(schema: Schema): Schema {
  const renamed = Object.entries(schema).filter(([, { formerly, kind }]) => formerly && kind !== 'table');
  return Object.fromEntries(renamed.map(([name, setting]) => [name, { ...setting, formerly: undefined }]));
}

function valueOf(
  { variables, log }: Context,
  { source, field }: InjectionSettings['mappings'][number],
  sources: readonly Source[],
): Injected | undefined {
  if (source === '') return variables.resolve(field);
  const { batches } = sources.find(({ from }) => sameName(from, source)) ?? {};
  if (!batches) log.warn(`No enabled hop comes from '${source}', so its field '${field}' is not injected.`);
  return batches?.flatMap((batch) => {
    const index = requireField(batch.fields, field);
    const format = textFormatter(batch.fields[index]);
    return Array.from({ length: batch.length }, (_, row) => {
      const value = batch.value(row, index);
      return typeof value === 'boolean' || typeof value === 'bigint' ? String(value) : format(value);
    });
  });
}
