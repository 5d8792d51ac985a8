// A transformation becomes a pipeline, and a job a workflow.
import { UserError } from '$lib/data/errors';
import { Draft } from './draft';
import { ENTRIES } from './entries';
import type { Conversions } from './rules';
import { STEPS } from './steps';
import { convertTexts, type Tell } from './texts';

export interface FlowContext {
  /** Those of the project's files. */
  readonly paths: readonly string[];
  /** `place` is such as "Transform 'Sort'". */
  tellAt(place?: string): Tell;
}

const HEADER = new Set(
  'name description extended_description parameters created_user created_date modified_user modified_date'.split(
    ' ',
  ),
);

/** Takes the tree apart, so read its connections first. */
export function convertFlow(root: Draft, context: FlowContext): Draft {
  if (root.name === 'transformation') return convertTransformation(root, context);
  if (root.name === 'job') return convertJob(root, context);
  throw new UserError(`It is not a Kettle transformation or job: its root element is <${root.name}>.`);
}

function convertTransformation(root: Draft, context: FlowContext): Draft {
  const info = root.at('info');
  const tell = context.tellAt();
  tellOfLogTables(info.at('log'), tell);
  if (info.get('maxdate/table')) tell('Its date range came from a table, which Hop does not do.');
  if (info.isOn('unique_connections'))
    tell('It ran as one database transaction. To keep that, use a transactional run configuration.');

  const hopEnds = new Set(
    [...root.all('order/hop/from'), ...root.all('order/hop/to')].map(({ text }) => text),
  );
  root.keep('step', (step) => {
    const runs = step.get('GUI/draw') !== 'N' || hopEnds.has(step.get('name'));
    if (!runs) tell(`The step '${step.get('name')}' was hidden and never ran, so it is left out.`);
    return runs;
  });
  // Hop would use an entry that is switched off.
  root.keep('step_error_handling/error', (entry) => entry.isOn('is_enabled') && !!entry.get('target_step'));
  root.walk((element) => {
    element.name = element.name
      .replace(/(?<=^|_)step(?=s?\d*($|_))/, 'transform')
      .replace(/_stepname$/, '_transform_name');
  });
  const nodes = root.all('transform');
  for (const node of nodes) {
    const cluster = node.get('cluster_schema');
    if (cluster) tell(`'${node.get('name')}' ran on the cluster '${cluster}'. Now it runs with the rest.`);
    node.rename('file/extention', 'extension');
    node.remove('cluster_schema', 'remotesteps', 'GUI/draw');
  }
  convertNodes(nodes, 'Transform', STEPS, context);
  return new Draft('pipeline', '', [
    new Draft('info', '', header(info, tell)),
    root.at('notepads'),
    root.at('order'),
    ...nodes,
    root.at('transform_error_handling'),
  ]);
}

function convertJob(root: Draft, context: FlowContext): Draft {
  tellOfLogTables(root, context.tellAt());
  const nodes = root.all('entries/entry');
  nameCopies(nodes, root.all('hops/hop'));
  for (const node of nodes) {
    node.name = 'action';
    node.remove('draw', 'nr', 'attributes_kjc');
  }
  convertNodes(nodes, 'Action', ENTRIES, context);
  return new Draft('workflow', '', [
    ...header(root, context.tellAt()),
    new Draft('actions', '', nodes),
    root.at('hops'),
    root.at('notepads'),
  ]);
}

function header(holder: Draft, tell: Tell): Draft[] {
  convertTexts(holder.at('parameters'), new Set(), tell);
  return [
    ...holder.children.filter(({ name }) => HEADER.has(name)),
    new Draft('name_sync_with_filename', 'N'),
  ];
}

function tellOfLogTables(holder: Draft, tell: Tell): void {
  for (const log of holder.children) {
    if (log.name.endsWith('-log-table') && log.get('connection') && log.get('table'))
      tell(`It logged to the table ${log.get('table')}. Use a pipeline log or a workflow log.`);
  }
}

/** A job may show one entry several times, told apart by number. Hop tells actions apart by name alone. */
function nameCopies(entries: readonly Draft[], hops: readonly Draft[]): void {
  const keyOf = (name: string, number: string): string => `${Number(number)} ${name}`;
  const taken = new Set(entries.map((entry) => entry.get('name').toLowerCase()));
  const seen = new Set<string>();
  const renamed = new Map<string, string>();
  for (const entry of entries) {
    const name = entry.get('name');
    if (seen.has(name.toLowerCase())) {
      let number = 2;
      while (taken.has(`${name} ${number}`.toLowerCase())) number++;
      taken.add(`${name} ${number}`.toLowerCase());
      renamed.set(keyOf(name, entry.get('nr')), `${name} ${number}`);
      entry.set('name', `${name} ${number}`);
    }
    seen.add(name.toLowerCase());
  }
  for (const hop of hops) {
    for (const end of ['from', 'to'])
      hop.set(end, renamed.get(keyOf(hop.get(end), hop.get(`${end}_nr`))) ?? hop.get(end));
    hop.remove('from_nr', 'to_nr');
  }
}

function convertNodes(
  nodes: readonly Draft[],
  noun: string,
  conversions: Conversions,
  { paths, tellAt }: FlowContext,
): void {
  const names = new Set(nodes.map((node) => node.get('name')));
  for (const node of nodes) {
    const tell = tellAt(`${noun} '${node.get('name')}'`);
    const { type = node.get('type'), rules = [] } = conversions[node.get('type')] ?? {};
    node.set('type', type);
    convertTexts(node, names, tell);
    for (const rule of rules) rule(node, { paths, tell });
  }
}
