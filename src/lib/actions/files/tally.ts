// For actions that go on after a file fails, and are judged by how many did.
import { UserError } from '$lib/data/errors';
import { wholeNumber } from '$lib/engine/resolve-settings';
import type { Failure, Result } from '$lib/engine/result';
import { choice, text, type ChoiceSetting, type TextSetting } from '$lib/model/settings/setting';
import { withFiles, type AnyContext } from '../outcomes';

const RULES = {
  success_if_no_errors: 'Nothing fails',
  success_if_errors_less: 'Fewer than the limit fail',
  success_when_at_least: 'At least the limit succeed',
};
const USUAL_LIMIT = 10;

type Rule = keyof typeof RULES;

export function successSettings(limitKey = 'nr_errors_less_than'): {
  successRule: ChoiceSetting<Rule>;
  limit: TextSetting;
} {
  return {
    successRule: choice('success_condition', { label: 'Succeed when', options: RULES, advanced: true }),
    limit: text(limitKey, {
      label: 'Limit',
      initial: `${USUAL_LIMIT}`,
      variables: true,
      advanced: true,
      when: { successRule: ['success_if_errors_less', 'success_when_at_least'] },
    }),
  };
}

export class Tally {
  /** The action counts what it has done. */
  done = 0;
  /** To add to the result files. */
  readonly paths: string[] = [];
  private errors = 0;
  private gaveUp = false;
  private failure: Failure | undefined;
  private readonly rule: Rule | undefined;
  private readonly limit: number;

  /** With no rule, everything is tried and any error fails the action. */
  constructor(
    private readonly context: AnyContext,
    settings?: { readonly successRule: Rule; readonly limit: string },
  ) {
    this.rule = settings?.successRule;
    this.limit =
      settings && this.rule !== 'success_if_no_errors'
        ? wholeNumber(settings.limit, 'Limit', USUAL_LIMIT)
        : 0;
  }

  /** Ends early once the action cannot succeed. */
  async each<Item>(items: Iterable<Item>, work: (item: Item) => Promise<void>): Promise<void> {
    for (const item of items) {
      this.gaveUp ||= this.errors >= this.fatalErrors;
      if (this.gaveUp) return;
      await this.context.checkpoint();
      try {
        await work(item);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        const failure = this.context.report(error);
        this.failure ??= failure;
        this.errors++;
      }
    }
  }

  /** `counter` is the count of lines that tells how much was done. */
  result(counter?: 'written' | 'deleted', base = this.context.previous): Result {
    const { errors, done, limit } = this;
    const needsEnough = this.rule === 'success_when_at_least';
    // As in Hop, an error that reaches the limit is let pass if nothing was left to do.
    const success = needsEnough ? done >= limit : errors <= limit && !this.gaveUp;
    if (!success && needsEnough)
      this.failure = this.context.report(new UserError(`${done} succeeded, and at least ${limit} had to.`));
    const counts = counter ? { ...base.counts, [counter]: done } : base.counts;
    return withFiles(this.context, { ...base, success, errors, counts, failure: this.failure }, this.paths);
  }

  private get fatalErrors(): number {
    return !this.rule || this.rule === 'success_when_at_least' ? Infinity : Math.max(this.limit, 1);
  }
}
