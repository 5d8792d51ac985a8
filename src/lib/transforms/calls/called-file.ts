// What the transforms that call another file share.
import { UserError } from '$lib/data/errors';
import { makeField, type Field, type ValueType } from '$lib/data/field';
import { fileNameOf } from '$lib/engine/paths';
import type { FormAid } from '$lib/engine/plugin/aid';
import type { CallResult } from '$lib/engine/plugin/call';
import type { Surroundings } from '$lib/engine/plugin/transform';
import { loadFile } from '$lib/engine/whole-files';
import { fieldColumns } from '$lib/model/settings/common';
import { openFlow, type FlowKind, type FlowOfKind } from '$lib/model/flow/flow';
import { initialSettings } from '$lib/model/settings/values';
import { text, type Setting, type TableSetting, type TextSetting } from '$lib/model/settings/setting';

const { name, type, length, precision } = fieldColumns;

export const expectedFieldColumns = { name, type, length, precision };

export function expectedFields(
  rows: readonly { name: string; type: ValueType; length: number; precision: number }[],
): Field[] {
  return rows.map(({ name, type, length, precision }) =>
    makeField(name, type, { length, ...(type !== 'String' && type !== 'Integer' && { precision }) }),
  );
}

export function calledFile(kind: FlowKind, options: Partial<TextSetting> = {}): TextSetting {
  const label = kind === 'pipeline' ? 'Pipeline' : 'Workflow';
  return text('filename', { label, role: 'file', of: kind, variables: true, required: true, ...options });
}

export function calledConfiguration(
  key: string,
  kind: FlowKind,
  options: Partial<TextSetting> = {},
): TextSetting {
  return text(key, {
    label: 'Run configuration',
    role: 'metadata',
    of: `${kind}-run-configuration`,
    variables: true,
    initial: 'local',
    ...options,
  });
}

export async function openCalled<Kind extends FlowKind>(
  { files, catalogue }: Pick<Surroundings, 'files' | 'catalogue'>,
  kind: Kind,
  path: string,
): Promise<FlowOfKind<Kind>> {
  if (path === '') throw new UserError(`Choose a ${kind} first.`);
  const flow = await loadFile(files, path, (bytes) => openFlow(kind, bytes));
  await catalogue.loadFor(flow);
  return flow;
}

/** A button that lists the called file's parameters in a table whose rows have a `name`. */
export function parametersAid(
  setting: Setting,
  kind: FlowKind,
): FormAid<{ file: string; parameters: { name: string }[] }> {
  return {
    setting,
    button: 'Get parameters',
    async fill(context) {
      const { file, parameters } = context.settings;
      const declared = (await openCalled(context, kind, file)).parameters;
      if (declared.length === 0) throw new UserError(`${fileNameOf(file)} declares no parameters.`);
      const missing = declared.filter(({ name }) => !parameters.some((row) => row.name === name));
      return [
        ...parameters,
        ...missing.map(({ name }) => ({ ...initialSettings((setting as TableSetting).columns), name })),
      ];
    },
  };
}

export function requireSuccess(path: string, { failure, errors }: CallResult): void {
  if (failure || errors > 0)
    throw new UserError(`${fileNameOf(path)} failed. ${failure?.message ?? ''}`.trim());
}
