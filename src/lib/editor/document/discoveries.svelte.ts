import type { Field } from '$lib/data/field';
import { Stopped } from '$lib/engine/gate';
import type { DatabaseContext, FieldsContext } from '$lib/engine/plugin/transform';
import { EMPTY_RESULT } from '$lib/engine/result';
import { catalogue } from '$lib/look/declarations';
import type { TransformNode } from '$lib/model/flow/flow';
import { fileSystemOf } from '$lib/storage/runner';
import { databaseSurroundings, type Leave } from '../databases/surroundings';
import type { OpenProject } from '../project/open-project.svelte';

type Found = readonly Field[] | 'unknown' | undefined;
type Answer = { readonly found: Found; readonly reason?: string } | { readonly error: unknown };

interface Question {
  answer?: Answer;
  /** The state of the project's files and databases that it was last asked in. */
  askedAt?: unknown;
}

/** A form asks anew at each key that is typed. */
const MOST_KEPT = 500;

export function discoveryContext(
  project: OpenProject,
  context: FieldsContext,
  leave: Leave = {},
): DatabaseContext {
  const files = fileSystemOf(project.record);
  const databases = databaseSurroundings({ project, variables: context.variables }, leave);
  return { ...context, ...databases, catalogue, files, previous: EMPTY_RESULT, depth: 1 };
}

/** The fields that it takes other files, or a database, to tell. */
export class Discoveries {
  private changes = $state(0);
  private readonly questions = new Map<string, Question>();
  /** By transform, to stand in while a new question is open. */
  private readonly latest = new Map<string, Answer>();
  /** By transform. A database is spared the questions that typing has left behind. */
  private readonly newest = new Map<string, Question>();
  private readonly open = new Set<Promise<void>>();
  private readonly state: object = $derived.by(() => [this.project.entries, this.project.databases.state]);

  constructor(private readonly project: OpenProject) {}

  /** A layout keeps its answers, so whatever makes one must call this to be run again. */
  watch(): void {
    void [this.changes, this.questions.size > 0 && this.state];
  }

  readonly of = (node: TransformNode, context: FieldsContext): Found => {
    const key = JSON.stringify([
      node.type,
      context.settings,
      context.input,
      context.sources.map(context.fieldsOf),
    ]);
    const question = this.questions.get(key) ?? {};
    if (!this.questions.has(key)) {
      this.newest.set(node.name, question);
      if (this.questions.set(key, question).size > MOST_KEPT)
        this.questions.delete(this.questions.keys().next().value!);
    }
    if (question.askedAt !== this.state) {
      question.askedAt = this.state;
      const asking = this.ask(key, question, node, context).finally(() => this.open.delete(asking));
      this.open.add(asking);
    }
    const answer = question.answer ?? this.latest.get(node.name) ?? { found: 'unknown' };
    this.latest.set(node.name, answer);
    if ('error' in answer) throw answer.error;
    return answer.found;
  };

  /** Why a database did not tell the fields that a layout last asked for. */
  reasonOf(transform: string): string | undefined {
    const answer = this.latest.get(transform);
    return answer && 'reason' in answer ? answer.reason : undefined;
  }

  /** Resolves once all that `look` reads of a layout has its answers. One answer may raise more questions. */
  async settle(look: () => unknown): Promise<void> {
    for (look(); this.open.size > 0; look()) await Promise.all(this.open);
  }

  private async ask(
    key: string,
    question: Question,
    { type, name }: TransformNode,
    context: FieldsContext,
  ): Promise<void> {
    const { askedAt } = question;
    const isWanted = (): boolean => {
      const newest = this.newest.get(name)!;
      return newest === question || !!(question.answer ?? newest.answer);
    };
    let reason: string | undefined;
    const answer = await catalogue.transforms.get(type)!.discoverFields!({
      ...discoveryContext(this.project, context, { isWanted }),
      explainUnknown: (told) => (reason = told),
    }).then(
      (found): Answer => ({ found, reason }),
      (error): Answer => ({ error }),
    );
    if ('error' in answer && answer.error instanceof Stopped) {
      // Whichever layout still wants it asks again, once the newest has its answer.
      this.questions.delete(key);
    } else if (question.askedAt === askedAt || !question.answer) {
      const isNew = !question.answer || describe(question.answer) !== describe(answer);
      question.answer = answer;
      if (isNew) this.changes++;
    }
  }
}

function describe(answer: Answer): string {
  return 'error' in answer ? String(answer.error) : JSON.stringify(answer);
}
