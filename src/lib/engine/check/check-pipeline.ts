import { messageOf, UserError } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import { findNode, type Pipeline, type TransformNode } from '$lib/model/flow/flow';
import { checkSettings } from '$lib/model/settings/check';
import { runningTransforms } from '../pipeline/check';
import type { PipelinePlan, TransformPlan } from '../pipeline/executor';
import { PipelineLayout } from '../pipeline/layout';
import { planGraph } from '../pipeline/plan';
import type { FlowCheck } from './check-flow';
import { hasOpenVariable, type Note } from './finding';
import { checkReferences } from './references';

export async function checkPipeline(pipeline: Pipeline, check: FlowCheck): Promise<void> {
  const layout = new PipelineLayout(pipeline, check.catalogue, check.variables);
  const noteAt = ({ name }: TransformNode): Note => check.noteAt(`Transform '${name}'`);
  const running = runningTransforms(pipeline);
  const graph = await planGraph(pipeline, {
    ...check,
    onProblem(node, error) {
      const message = messageOf(error);
      // A caller may set what is open here, or an earlier action write the file.
      const mayPass = hasOpenVariable(message) || /^Cannot read /.test(message);
      noteAt(node)(mayPass && error instanceof UserError ? 'warning' : 'error', message);
    },
  });
  for (const node of pipeline.nodes) {
    const note = noteAt(node);
    const declaration = layout.declarationOf(node);
    if (!running.includes(node)) {
      if (!declaration)
        note('warning', `Sluice has no transform of the type '${node.type}', but its hops are disabled.`);
      continue;
    }
    if (!declaration) continue;
    const settings = layout.settingsOf(node);
    const planned = graph.transforms.find(({ name }) => name === node.name);
    // Planning stops at the first.
    for (const problem of checkSettings(declaration.settings, settings)) note('error', problem);
    await checkReferences(declaration.settings, settings, { ...check, note });
    for (const caveat of declaration.caveats?.(settings, planned?.inputFields ?? []) ?? [])
      note('warning', caveat);
    for (const target of layout.portsOf(node, 'target')) {
      if (!layout.edges.some(({ from, to }) => from === node.name && to === findNode(pipeline, target)?.name))
        note('warning', `No enabled hop leads to '${target}', so the rows for it are dropped.`);
    }
    if (planned && !['any-rows', 'apart', 'none'].includes(declaration.input ?? ''))
      checkAgreement(planned, graph, note);
  }
}

function checkAgreement(
  { name, fieldsUnknown }: TransformPlan,
  { links }: Pick<PipelinePlan, 'links'>,
  note: Note,
): void {
  const [first, ...others] = links.filter(
    (link) => link.to.transform === name && !link.isInfo && !link.isSignal,
  );
  const types = (fields: readonly Field[]): string => fields.map(({ type }) => type).join(', ');
  const other = others.find(({ fields }) => types(fields) !== types(first.fields));
  if (!other || fieldsUnknown) return;
  note(
    'warning',
    `Rows from '${first.from.transform}' (${types(first.fields)}) and from '${other.from.transform}' (${types(other.fields)}) differ in their fields. The run stops if the latter sends any.`,
  );
}
