// The variables, files and metadata that settings name, where they are missing.
import { hasOpenVariable } from '$lib/engine/check/finding';
import { fileNameOf, isBelow, isWebAddress, outermostPath } from '$lib/engine/paths';
import { BUILT_IN } from '$lib/engine/project/run-configuration';
import { declarationOf, settingsOf } from '$lib/look/declarations';
import { editFlow, editNodeSettings } from '$lib/model/flow/edit';
import { findNode, type Flow, type FlowNode } from '$lib/model/flow/flow';
import type { TextSetting } from '$lib/model/settings/setting';
import { mapTexts } from '$lib/model/settings/values';
import { searchesIn } from '$lib/transforms/files/file-table';
import { textsByLine } from '../fields/field-texts';
import { closest } from './closest';
import type { Fix, Inspection, Problem } from './problem';

type Found = Omit<Problem, 'node'> | undefined;

const VARIABLE = /\$\{([\w.-]+)\}|%%([\w.-]+)%%/g;
/** The engine or the host sets these. */
const BUILT_IN_VARIABLE = /^(Internal\.|HOP_|(java|os|user|file|path|line)\.)/;

export async function referenceProblems(inspection: Inspection, node: FlowNode): Promise<Problem[]> {
  const { kind } = inspection.flow;
  const declaration = declarationOf(kind, node);
  if (!declaration) return [];
  const values = settingsOf(kind, node);
  const texts = textsByLine(declaration.settings, values).flat();
  const optional = searchesIn(declaration.settings, values).filter(
    (row) => !('required' in row && row.required),
  );
  const found: Found[] = [];
  for (const { text: written, setting } of texts) {
    const text = setting.variables ? inspection.variables.expand(written) : written;
    const names = setting.variables && setting.role !== 'code' ? [...text.matchAll(VARIABLE)] : [];
    for (const [, braced, other] of names) found.push(await variableProblem(inspection, braced ?? other));
    if (hasOpenVariable(text)) continue;
    const isListed =
      setting.role === 'path' && 'fromFile' in declaration && !optional.some(({ path }) => path === written);
    const isRead = setting.role === 'file' && (kind === 'pipeline' || !!setting.of);
    if (isListed || isRead) found.push(await fileProblem(inspection, node, written, text));
    if (setting.role === 'metadata') found.push(await metadataProblem(inspection, node, setting, text));
  }
  const distinct = new Map(found.filter((one) => !!one).map((one) => [one.message, one]));
  return [...distinct.values()].map((one) => ({ ...one, node: node.name }));
}

async function variableProblem({ surroundings }: Inspection, name: string): Promise<Found> {
  if (BUILT_IN_VARIABLE.test(name) || (await surroundings.maySet(name))) return undefined;
  const parameter = { name, defaultValue: '', description: '' };
  return {
    level: 'warning',
    message: `Nothing in the project sets the variable ${name}.`,
    fix: {
      label: 'Make it a parameter',
      edit: (flow) => editFlow(flow, { parameters: [...flow.parameters, parameter] }),
    },
  };
}

async function fileProblem(
  { surroundings, variables }: Inspection,
  node: FlowNode,
  written: string,
  text: string,
): Promise<Found> {
  const { files, entries } = surroundings.project;
  const plain = outermostPath(text);
  if (isWebAddress(plain) || /^(?!file:)[a-z][\w+.-]+:/i.test(plain)) return undefined;
  const path = files.resolve(plain);
  const [home, temporary] = ['PROJECT_HOME', 'java.io.tmpdir'].map((name) => variables.get(name) ?? '');
  if (
    (temporary && isBelow(path, temporary) && !isBelow(path, home)) ||
    (await files.info(path).catch(() => undefined))
  )
    return undefined;
  if (await surroundings.mayWrite(path, node.name)) return undefined;
  const shown = (full: string): string => (isBelow(full, home) ? full.slice(home.length + 1) : full);
  const names = entries.map((entry) => fileNameOf(entry.path));
  const name = names.includes(fileNameOf(path))
    ? fileNameOf(path)
    : closest(
        fileNameOf(path),
        names.filter((one) => hasSameEnding(one, path)),
      );
  const meant = plain === text ? entries[names.indexOf(name ?? '')] : undefined;
  const upload = isBelow(path, home) ? { label: 'Upload it', upload: shown(path) } : undefined;
  return {
    level: 'warning',
    message: `The project has no ${shown(path)}.`,
    fix: meant
      ? replacing(node, written, `\${PROJECT_HOME}/${shown(meant.path)}`, shown(meant.path))
      : upload,
  };
}

function hasSameEnding(a: string, b: string): boolean {
  return a.split('.').at(-1) === b.split('.').at(-1);
}

async function metadataProblem(
  { surroundings: { project } }: Inspection,
  node: FlowNode,
  { of: type = '', label }: TextSetting,
  name: string,
): Promise<Found> {
  const isBuiltIn = type.endsWith('-run-configuration')
    ? name === BUILT_IN
    : type === 'rdbms' && project.standIns.has(name);
  const names = await project.metadata.names(type);
  if (isBuiltIn || names.includes(name)) return undefined;
  const meant = closest(name, names);
  return {
    level: 'error',
    message: `'${label}' names '${name}', which the project lacks.`,
    fix: meant ? replacing(node, name, meant, meant) : { label: 'Create it', metadata: { type, name } },
  };
}

function replacing(node: FlowNode, old: string, text: string, shown: string): Fix {
  const edit = (flow: Flow): Flow => {
    const schema = declarationOf(flow.kind, node)!.settings;
    const values = mapTexts(
      schema,
      settingsOf(flow.kind, findNode(flow, node.name)!),
      (own, { role = '' }) => (own === old && ['file', 'path', 'metadata'].includes(role) ? text : own),
    );
    return editNodeSettings(flow, node.name, schema, values);
  };
  return { label: `Use '${shown}'`, edit };
}
