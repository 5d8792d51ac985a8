import { formatLogLine, type LogLine } from '$lib/engine/log';
import { html } from 'hono/html';
import { transformStatuses } from '../runs/hop-status';
import type { RunRecord } from '../runs/record';
import {
  badge,
  duration,
  facts,
  moment,
  page,
  runAddress,
  runBadge,
  runButtons,
  runDuration,
  table,
  type Html,
} from './layout';

const COUNTERS = {
  read: 'Read',
  written: 'Written',
  input: 'Input',
  output: 'Output',
  updated: 'Updated',
  rejected: 'Rejected',
  errors: 'Errors',
} as const;
const ACTION_WORDS = { RUNNING: 'Running', FINISHED: 'Finished', STOPPED: 'Failed' };

export function runPage(
  base: string,
  run: RunRecord,
  log: { lines: readonly LogLine[]; isCut: boolean },
): Html {
  const { id, kind, name, end } = run;
  const content = html`<div class="title">
      <h1>${name}</h1>
      ${runBadge(run)}
      <div class="buttons">${runButtons(base, run)}</div>
    </div>
    ${facts({ Kind: kind === 'pipeline' ? 'Pipeline' : 'Workflow', Started: moment(run.started), Duration: runDuration(run), Id: id })}
    <div>${end?.failure && html`<p class="failure">${end.failure.message}</p>`}</div>
    <section>
      <h2>Graph</h2>
      <div class="card graph" tabindex="0">
        <img src="${runAddress(base, run, 'Image')}" alt="The graph of ${name}" />
      </div>
    </section>
    <section>${kind === 'pipeline' ? transforms(run) : actions(run)}</section>
    <section>
      <div class="title">
        <h2>Log</h2>
        <a class="buttons" href="${base}/sluice/runs/${id}/log"
          >${log.isCut ? 'All lines, as text' : 'As text'}</a
        >
      </div>
      <div class="card log" role="log" tabindex="0" aria-label="Log">
        ${log.lines.map((line) => html`<div class="${line.level === 'Error' ? 'error' : ''}">${formatLogLine(line)}</div>`)}
      </div>
    </section>
    <section>${!!end?.written.length && written(base, run)}</section>`;
  return page(base, name, content, run.phase !== 'ended');
}

function transforms(run: RunRecord): Html {
  const counters = Object.keys(COUNTERS) as (keyof typeof COUNTERS)[];
  const rows = transformStatuses(run).map((copy) => ({
    cells: [
      copy.transform,
      badge(copy.errors > 0 ? 'Failed' : copy.description),
      copy.copy,
      ...counters.map((counter) => copy[counter].toLocaleString('en-US')),
      duration(copy.seconds * 1000),
    ],
  }));
  return html`<h2>Metrics</h2>
    ${table('Metrics', ['Transform', 'Status', '#Copy', ...Object.values(COUNTERS).map((label) => `#${label}`), '#Time'], rows)}`;
}

function actions(run: RunRecord): Html {
  const rows = run.actions.map(({ name, status, elapsed }) => ({
    cells: [name, badge(ACTION_WORDS[status]), status === 'RUNNING' ? '' : duration(elapsed)],
  }));
  return html`<h2>Actions</h2>
    ${rows.length > 0 ? table('Actions', ['Action', 'Status', '#Time'], rows) : html`<p class="card empty">None has started.</p>`}`;
}

function written(base: string, { id, end }: RunRecord): Html {
  const rows = end!.written.map(({ path, size }) => ({
    cells: [
      html`<a href="${base}/sluice/runs/${id}/file?path=${encodeURIComponent(path)}">${path}</a>`,
      size.toLocaleString('en-US'),
    ],
  }));
  return html`<h2>Files written</h2>
    ${table('Files written', ['File', '#Bytes'], rows)}`;
}
