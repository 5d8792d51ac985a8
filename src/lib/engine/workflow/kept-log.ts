import type { Workflow } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';
import { formatLogLine, type LogLine } from '../log';
import type { Catalogue } from '../plugin/catalogue';

const MOST_CHARACTERS = 16 * 2 ** 20;

/** The latest lines of a workflow's log, kept only where one of its actions reads them. */
export class KeptLog {
  private readonly isWanted: boolean;
  private kept = '';

  constructor(workflow: Workflow, catalogue: Catalogue) {
    this.isWanted = workflow.nodes.some(({ type, element }) => {
      const declaration = catalogue.actions.get(type);
      return declaration?.readsLog?.(readSettings(declaration.settings, element));
    });
  }

  add(line: LogLine): void {
    if (!this.isWanted) return;
    this.kept += `${formatLogLine(line)}\n`;
    if (this.kept.length > 2 * MOST_CHARACTERS) this.kept = this.text();
  }

  text(): string {
    return this.kept.slice(-MOST_CHARACTERS);
  }
}
