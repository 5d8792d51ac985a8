// What is wrong with a pipeline or workflow, as far as can be told without running it.
import { messageOf } from '$lib/data/errors';
import { UnknownFieldError } from '$lib/data/field';
import { runningTransforms } from '$lib/engine/pipeline/check';
import type { PipelineLayout } from '$lib/engine/pipeline/layout';
import { reachableFrom } from '$lib/engine/workflow/branches';
import { catalogue, schemasOf } from '$lib/look/declarations';
import { changeHop } from '$lib/look/hops';
import { removeNodes } from '$lib/model/flow/edit';
import { findNode, type FlowNode, type Workflow } from '$lib/model/flow/flow';
import { hasSureInput, problemOf } from '../operations/problems';
import { hopsInto } from '../operations/reach';
import type { Inspection, Problem } from './problem';
import { referenceProblems } from './references';
import { unknownFieldProblem, unknownFieldsOf } from './unknown-fields';

export async function findProblems(inspection: Inspection): Promise<Problem[]> {
  const { flow, layout, surroundings } = inspection;
  const running: readonly FlowNode[] = flow.kind === 'pipeline' ? runningTransforms(flow) : reachableIn(flow);
  const problems: Problem[] = [];
  for (const node of flow.nodes) {
    if (running.includes(node)) {
      const references = await referenceProblems(inspection, node).catch((error): Problem[] => [
        { node: node.name, level: 'error', message: messageOf(error) },
      ]);
      // What is missing is the cause of whatever else is wrong there.
      problems.push(...(references.length > 0 ? references : ownProblems(inspection, node)));
    } else if (flow.kind === 'workflow') problems.push(unreachable(flow, node, running));
  }
  return layout && problems.length > 0 && (await surroundings.isTemplate()) ? [] : problems;
}

function ownProblems({ flow, layout }: Inspection, node: FlowNode): Problem[] {
  const { name } = node;
  const message = problemOf(flow, layout, node);
  const thrown = layout?.of(name).problem;
  // Whoever calls the file may set the variable, and an earlier step may write the file.
  if (message && /\$\{|%%.*%%|^Cannot (read|open) /.test(message)) return [];
  if (message && thrown instanceof UnknownFieldError && thrown.message === message && thrown.field)
    return [unknownFieldProblem(layout!, name, thrown.field)];
  if (message) return [{ node: name, level: 'error', message }];
  if (!layout || thrown) return [];
  const unknown = unknownFieldsOf(layout, name).map((field) => unknownFieldProblem(layout, name, field));
  const suspected = [...unknown, ...clashOf(layout, name)];
  return suspected.length > 0 && hasSureInput(layout.pipeline, layout, name) ? suspected : [];
}

function clashOf(layout: PipelineLayout, node: string): Problem[] {
  const { input } = layout.declarationOf(findNode(layout.pipeline, node)!)!;
  const [first, ...others] = hopsInto(layout, node).filter(({ isInfo }) => !isInfo);
  if (!first || input === 'any-rows' || input === 'apart' || input === 'none') return [];
  const own = layout.fieldsOn(first);
  for (const other of others) {
    const theirs = layout.fieldsOn(other);
    const at = own.findIndex(({ type }, index) => type !== theirs[index]?.type);
    if (at < 0 && own.length === theirs.length) continue;
    const difference =
      own.length === theirs.length
        ? `field ${at + 1} is ${own[at].name} (${own[at].type}) in one and ${theirs[at].name} (${theirs[at].type}) in the other`
        : `they have ${own.length} and ${theirs.length} fields`;
    const message = `The rows from '${first.from}' and '${other.from}' do not fit together: ${difference}.`;
    return [{ node, level: 'warning', message }];
  }
  return [];
}

/** With no Start, the run says so, and no action is to blame. */
function reachableIn(workflow: Workflow): readonly FlowNode[] {
  const start = workflow.nodes.find(({ type }) => catalogue.actions.get(type)?.isStart);
  return start ? [...reachableFrom(workflow, start)] : workflow.nodes;
}

function unreachable(workflow: Workflow, node: FlowNode, reachable: readonly FlowNode[]): Problem {
  const disabled = workflow.hops.find(
    ({ from, to }) => findNode(workflow, to) === node && reachable.includes(findNode(workflow, from)!),
  );
  return {
    node: node.name,
    level: 'warning',
    message: 'No enabled hop leads to it from Start, so it never runs.',
    fix: disabled
      ? {
          label: `Enable the hop from '${disabled.from}'`,
          edit: (flow) => changeHop(flow, disabled, { enabled: true }),
        }
      : { label: 'Delete it', edit: (flow) => removeNodes(flow, [node.name], schemasOf('workflow')) },
  };
}
