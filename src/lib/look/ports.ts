// The named outputs and inputs of a transform, found in its settings.
import { editFlow, editNodeSettings, sameName } from '$lib/model/flow/edit';
import { findNode, type Pipeline, type TransformNode } from '$lib/model/flow/flow';
import { ERROR_HANDLING_SCHEMA, type ErrorHandling } from '$lib/model/flow/schemas';
import type { Schema, Setting, Settings, TableSetting } from '$lib/model/settings/setting';
import { applies, initialSettings } from '$lib/model/settings/values';
import { catalogue, settingsOf } from './declarations';

export interface Port {
  readonly label: string;
  readonly role: 'target' | 'info' | 'error';
  /** The transform that it leads to or comes from now, or nothing. */
  readonly other: string;
  /** For a port that adds a row: the column that says what the row is for, such as a case's value. */
  readonly caption?: Setting;
  attach(pipeline: Pipeline, other: string, caption?: string): Pipeline;
}

const knownPorts = new WeakMap<TransformNode, Port[]>();

/** Its targets and info inputs. A table of them, such as cases, gives one a row, and one for a new row. */
export function portsOf(node: TransformNode): Port[] {
  if (!knownPorts.has(node)) knownPorts.set(node, findPorts(node));
  return knownPorts.get(node)!;
}

function findPorts(node: TransformNode): Port[] {
  const schema: Schema = catalogue.transforms.get(node.type)?.settings ?? {};
  const values = settingsOf('pipeline', node);
  return Object.entries(schema).flatMap(([name, setting]): Port[] => {
    if (setting.hidden || !applies(setting, values)) return [];
    const write = (pipeline: Pipeline, value: unknown): Pipeline =>
      editNodeSettings(pipeline, node.name, schema, { [name]: value });
    if (setting.kind === 'table') return portsOfRows(setting, values[name] as Settings[], write);
    const role = portRole(setting);
    return role ? [{ label: labelOf(setting), role, other: values[name] as string, attach: write }] : [];
  });
}

function portsOfRows(
  table: TableSetting,
  rows: readonly Settings[],
  write: (pipeline: Pipeline, rows: Settings[]) => Pipeline,
): Port[] {
  const columns = Object.entries(table.columns);
  const caption = columns.find(([, column]) => column.kind === 'text' && !portRole(column))?.[0];
  return columns.flatMap(([name, column]) => {
    const role = portRole(column);
    if (!role) return [];
    const unnamed = (index: number): string =>
      (caption && column.kind === 'text' && column.port) || `${labelOf(column)} ${index + 1}`;
    const present = rows.map((row, index): Port => ({
      label: (caption && (row[caption] as string)) || unnamed(index),
      role,
      other: row[name] as string,
      attach: (pipeline, other) => write(pipeline, rows.with(index, { ...row, [name]: other })),
    }));
    const added: Port = {
      label: table.newPort ?? `New line of ${table.label}`,
      role,
      other: '',
      caption: caption && table.newPort ? table.columns[caption] : undefined,
      attach(pipeline, other, text) {
        const row = { ...initialSettings(table.columns), ...column.when, [name]: other };
        return write(pipeline, [...rows, caption && text !== undefined ? { ...row, [caption]: text } : row]);
      },
    };
    return [...present.filter((_, index) => applies(column, rows[index])), added];
  });
}

function portRole(setting: Setting): 'target' | 'info' | undefined {
  return setting.kind === 'text' && (setting.role === 'target' || setting.role === 'info')
    ? setting.role
    : undefined;
}

function labelOf(setting: Setting): string {
  return (setting.kind === 'text' && setting.port) || setting.label;
}

export function errorHandlingOf(pipeline: Pipeline, name: string): ErrorHandling | undefined {
  return pipeline.errorHandling.find(({ source }) => sameName(source, name));
}

export function withErrorHandling(
  pipeline: Pipeline,
  source: string,
  change: Partial<ErrorHandling>,
): Pipeline {
  const present = errorHandlingOf(pipeline, source);
  const entry = { ...(present ?? { ...initialSettings(ERROR_HANDLING_SCHEMA), source }), ...change };
  const errorHandling = present
    ? pipeline.errorHandling.map((other) => (other === present ? entry : other))
    : [...pipeline.errorHandling, entry];
  return editFlow(pipeline, { errorHandling });
}

/** What a new hop from this transform may carry, other than its main output. */
export function namedOutputs(pipeline: Pipeline, name: string): Port[] {
  const node = findNode(pipeline, name)!;
  const targets = portsOf(node).filter(({ role }) => role === 'target');
  if (!catalogue.transforms.get(node.type)?.errorHop) return targets;
  const handling = errorHandlingOf(pipeline, name);
  const errors: Port = {
    label: 'Error rows',
    role: 'error',
    other: handling?.target ?? '',
    attach: (edited, target) => withErrorHandling(edited, name, { target, enabled: true }),
  };
  return [...targets, errors];
}

export function infoInputs(pipeline: Pipeline, name: string): Port[] {
  return portsOf(findNode(pipeline, name)!).filter(({ role }) => role === 'info');
}
