// Hop's way to send called files: all in one folder, with the references to them rewritten. Data stays where it is.
import { nameOf } from '$lib/engine/flow-run';
import { UserError } from '$lib/data/errors';
import { fileNameOf, isBelow, stemOf } from '$lib/engine/paths';
import type { RemoteJob } from '$lib/engine/remote-engine';
import type { Variables } from '$lib/engine/variables';
import { loadFile } from '$lib/engine/whole-files';
import { editFlow } from '$lib/model/flow/edit';
import { FLOW_FORMATS, flowKindOf, openFlow, type Flow, type FlowNode } from '$lib/model/flow/flow';
import { pathIn, replaceTexts, textsIn, variablesAt } from './texts';

const LEADING_VARIABLE = /^\$\{[^}]*\}/;
const OWN_FOLDER = /^\$\{Internal\.[\w.]+\.(Folder|Directory)\}/;

/** The flows by their names in the package. The one to run is first. */
export async function exportFlows(job: RemoteJob): Promise<Map<string, Flow>> {
  const { launch, runtime, log } = job;
  const { files } = runtime.host;
  const move = dataMover(job);
  const found = new Map<string, { flow: Flow; entry: string }>();
  const enlist = (path: string, flow: Flow): void => {
    const taken = new Set([...found.values()].map(({ entry }) => entry.toLowerCase()));
    // The name becomes part of a URL on Hop's server.
    const stem = stemOf(path).replace(/[^\w.-]/g, '_');
    const { extension } = FLOW_FORMATS[flow.kind];
    let entry = stem + extension;
    for (let number = 2; taken.has(entry.toLowerCase()); number++) entry = `${stem}_${number}${extension}`;
    found.set(path, { flow, entry });
  };
  enlist(launch.path, launch.flow);

  const exported = new Map<string, Flow>();
  for (const [path, { flow, entry }] of found) {
    const variables = variablesAt(job.variables, flow, path);
    const nodes: readonly FlowNode[] = flow.nodes;
    const calls = new Map<string, string>();
    for (const text of new Set(nodes.flatMap(({ element }) => textsIn(element)))) {
      const called = pathIn(text, variables, files) ?? '';
      const kind = flowKindOf(called);
      if (kind && (await files.info(called))) {
        if (!found.has(called))
          enlist(called, await loadFile(files, called, (bytes) => openFlow(kind, bytes)));
        calls.set(text, `\${Internal.Entry.Current.Folder}/${found.get(called)!.entry}`);
      } else if (kind && /[/\\]/.test(text)) {
        log.warn(`${fileNameOf(path)} names ${text}, which is not found here. The server must have it.`);
      }
    }
    const rewritten = replaceTexts(flow, (text) => calls.get(text) ?? move(text, variables));
    exported.set(entry, editFlow(rewritten, { name: nameOf(flow, path), namedAfterFile: false }));
  }
  return exported;
}

/** Rewrites the start of a data file's path. Variables further on stay, for the run to fill in. */
function dataMover({
  settings,
  variables: own,
  runtime,
}: RemoteJob): (text: string, variables: Variables) => string {
  const { files } = runtime.host;
  if (!settings.sourceFolder !== !settings.targetFolder)
    throw new UserError('The run configuration needs both a source folder and a target folder, or neither.');
  const source = settings.sourceFolder && files.resolve(own.resolve(settings.sourceFolder));
  const target = own.resolve(settings.targetFolder).replace(/[/\\]$/, '');
  return (text, variables) => {
    const anchored = text.replace(LEADING_VARIABLE, (variable) => variables.resolve(variable));
    const isPath = !/[\r\n]/.test(anchored) && /^(file:|[/\\]|[A-Za-z]:[/\\])/.test(anchored);
    if (!isPath) return text;
    const path = files.resolve(anchored);
    if (source && isBelow(path, source)) return target + path.slice(source.replace(/\/$/, '').length);
    // The flow's own folder is now the package.
    return OWN_FOLDER.test(text) ? path : text;
  };
}
