import type { Field } from '$lib/data/field';
import type { DiscoveryContext, FieldsContext } from '$lib/engine/plugin/transform';
import { EMPTY_RESULT } from '$lib/engine/result';
import { catalogue } from '$lib/look/declarations';
import type { TransformNode } from '$lib/model/flow/flow';
import { fileSystemOf } from '$lib/storage/runner';
import type { OpenProject } from '../project/open-project.svelte';

type Found = readonly Field[] | 'unknown' | undefined;
type Answer = { readonly found: Found } | { readonly error: unknown };

interface Question {
  answer?: Answer;
  /** The state of the project's files that it was last asked in. */
  askedAt?: unknown;
}

/** A form asks anew at each key that is typed. */
const MOST_KEPT = 500;

export function discoveryContext(project: OpenProject, context: FieldsContext): DiscoveryContext {
  const files = fileSystemOf(project.record);
  return { ...context, catalogue, files, metadata: project.metadata, previous: EMPTY_RESULT, depth: 1 };
}

/** The fields that it takes other files to tell. */
export class Discoveries {
  private changes = $state(0);
  private readonly questions = new Map<string, Question>();
  /** By transform, to stand in while a new question is open. */
  private readonly latest = new Map<string, Answer>();

  constructor(private readonly project: OpenProject) {}

  /** A layout keeps its answers, so whatever makes one must call this to be run again. */
  watch(): void {
    void [this.changes, this.questions.size > 0 && this.project.entries];
  }

  readonly of = (node: TransformNode, context: FieldsContext): Found => {
    const key = JSON.stringify([node.type, context.settings, context.input]);
    const question = this.questions.get(key) ?? {};
    if (!this.questions.has(key) && this.questions.set(key, question).size > MOST_KEPT)
      this.questions.delete(this.questions.keys().next().value!);
    if (question.askedAt !== this.project.entries) {
      question.askedAt = this.project.entries;
      void this.ask(question, node, context);
    }
    const answer = question.answer ?? this.latest.get(node.name) ?? { found: 'unknown' };
    this.latest.set(node.name, answer);
    if ('error' in answer) throw answer.error;
    return answer.found;
  };

  private async ask(question: Question, { type }: TransformNode, context: FieldsContext): Promise<void> {
    const answer = await catalogue.transforms.get(type)!.discoverFields!(
      discoveryContext(this.project, context),
    ).then(
      (found): Answer => ({ found }),
      (error): Answer => ({ error }),
    );
    const isNew = !question.answer || describe(question.answer) !== describe(answer);
    question.answer = answer;
    if (isNew) this.changes++;
  }
}

function describe(answer: Answer): string {
  return 'error' in answer ? String(answer.error) : JSON.stringify(answer);
}
