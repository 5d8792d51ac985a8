// Steps and entries that run another file. A repository names it by folder and name, and Hop only by path.
import { stemOf } from '$lib/engine/paths';
import { FLOW_FORMATS, flowKindOf, type FlowKind } from '$lib/model/flow/flow';
import type { Draft } from './draft';
import { convertedPath } from './names';
import type { Tell } from './texts';

export interface NodeContext {
  readonly tell: Tell;
  /** Those of the project's files. */
  readonly paths: readonly string[];
}

export type Rule = (node: Draft, context: NodeContext) => void;

const NAME_KEYS = ['transname', 'jobname', 'trans_name', 'job_name'];
const FOLDER_KEYS = ['directory', 'directory_path'];
const LOCAL = 'local';

export function calling(kind: FlowKind, configurationKey = 'run_configuration'): Rule {
  return (node, context) => {
    convertReference(node, kind, context);
    const server = node.get('slave_server_name');
    const configuration = node.get('run_configuration');
    const elsewhere = node.isOn('cluster')
      ? 'on a cluster'
      : server
        ? `on the server '${server}'`
        : configuration &&
          configuration !== 'Pentaho local' &&
          `with the run configuration '${configuration}'`;
    if (elsewhere) context.tell(`It ran ${elsewhere}. Now it uses the run configuration '${LOCAL}'.`);
    const hasArguments = node.children.some(({ name, text }) => /^argument\d+$/.test(name) && text);
    if (hasArguments || node.isOn('arg_from_previous'))
      context.tell('It passed command-line arguments, which Hop does not have. Use parameters.');
    node.remove('run_configuration', 'slave_server_name', 'cluster', 'arg_from_previous', 'pass_export');
    node.remove('follow_abort_remote', 'logging_remote_work', 'expand_remote_job');
    node.set(configurationKey, LOCAL);
  };
}

function convertReference(node: Draft, kind: FlowKind, context: NodeContext): void {
  const { extension } = FLOW_FORMATS[kind];
  const [name, folder] = [NAME_KEYS, FOLDER_KEYS].map(
    (keys) => node.remove(...keys).find(({ text }) => text)?.text ?? '',
  );
  const method = node.get('specification_method');
  node.remove('specification_method', 'trans_object_id', 'job_object_id');
  const file = method.startsWith('rep_') && name ? '' : node.get('filename');
  if (flowKindOf(file) || /(\}|%%|\.xml)$/i.test(file)) return;
  const wanted = file || (name && `${folder.replace(/\/$/, '')}/${name}`);
  if (wanted) node.set('filename', located(flowKindOf(wanted) ? wanted : wanted + extension, context));
  else if (method === 'rep_ref')
    context.tell(`It names its ${kind} only by an id in a repository. Choose the file.`);
}

function located(wanted: string, { paths, tell }: NodeContext): string {
  if (!wanted.startsWith('/')) return wanted;
  const flows = [...new Set(paths.map((path) => `/${convertedPath(path)}`))];
  const namesakes = flows.filter(
    (path) => stemOf(path) === stemOf(wanted) && flowKindOf(path) === flowKindOf(wanted),
  );
  const found =
    namesakes.find((path) => path === wanted) ??
    namesakes.find((path) => path.endsWith(wanted)) ??
    (namesakes.length === 1 ? namesakes[0] : undefined);
  if (!found && !/\$\{|%%/.test(wanted))
    tell(`It calls ${wanted.replace(/\.\w+$/, '')} in a repository. Export that, and put it at this path.`);
  return `\${PROJECT_HOME}${found ?? wanted}`;
}
