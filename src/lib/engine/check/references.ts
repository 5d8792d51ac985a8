// The files and metadata that settings name.
import { messageOf } from '$lib/data/errors';
import { flowKindOf } from '$lib/model/flow/flow';
import type { Schema, Settings, TextSetting } from '$lib/model/settings/setting';
import { applies } from '$lib/model/settings/values';
import type { Surroundings } from '../plugin/transform';
import { loadRunConfiguration } from '../project/run-configuration';
import { unsupportedResolver } from '../resolvers';
import type { Variables } from '../variables';
import { hasOpenVariable, type Note } from './finding';

export interface ReferenceContext extends Pick<Surroundings, 'files' | 'metadata'> {
  readonly variables: Variables;
  readonly note: Note;
  /** Told of each pipeline and workflow that is called. */
  follow(path: string): void;
}

export async function checkReferences(
  schema: Schema,
  values: Settings,
  context: ReferenceContext,
): Promise<void> {
  for (const [name, setting] of Object.entries(schema)) {
    if (setting.hidden || !applies(setting, values)) continue;
    if (setting.kind === 'table')
      for (const row of values[name] as Settings[]) await checkReferences(setting.columns, row, context);
    if (setting.kind === 'text' && values[name] !== '')
      await checkText(setting, values[name] as string, context).catch((error) =>
        context.note('error', messageOf(error)),
      );
  }
}

async function checkText(setting: TextSetting, written: string, context: ReferenceContext): Promise<void> {
  const { variables, files, metadata, note } = context;
  const text = setting.variables ? variables.expand(written) : written;
  for (const [name, resolver] of setting.variables ? variables.resolvers : []) {
    const refusal = text.includes(`#{${name}:`) && unsupportedResolver(name, resolver);
    if (refusal) note('error', refusal);
  }
  if (hasOpenVariable(text)) return;
  const { role, of = '' } = setting;
  if (role === 'metadata' && of.endsWith('-run-configuration')) {
    await loadRunConfiguration(metadata, of.startsWith('workflow') ? 'workflow' : 'pipeline', text);
  } else if (role === 'metadata' && !(await metadata.load(of, text))) {
    note('error', `'${setting.label}' names '${text}', but the project has no such ${of}.`);
  } else if (role === 'file' || role === 'folder' || role === 'path' || role === 'output-file') {
    const path = files.resolve(text);
    if (role !== 'file') return;
    // An earlier step may write it, and some steps only ask whether it is there.
    if (!(await files.info(path)))
      note('warning', `'${setting.label}' names ${path}, which does not exist now.`);
    else if (flowKindOf(path)) context.follow(path);
  }
}
