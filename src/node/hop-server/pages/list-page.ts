import type { FlowKind } from '$lib/model/flow/flow';
import { html } from 'hono/html';
import type { ServerContext } from '../http/route';
import type { RunSummary } from '../runs/record';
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

const TITLES = { pipeline: 'Pipelines', workflow: 'Workflows' };

export function listPage(
  { config, runs }: ServerContext,
  { summaries, hasMore }: { summaries: readonly RunSummary[]; hasMore: boolean },
): Html {
  const { base, concurrency, keepMinutes } = config;
  const content = html`<div class="title">
      <h1>Status</h1>
      ${badge(runs.isDraining ? 'Shutting down' : 'Online')}
    </div>
    ${facts({
      Running: `${runs.pool.busy} of ${concurrency}`,
      Queued: runs.pool.queue.length,
      'Up for': duration(process.uptime() * 1000).replace(/\.\d+/, ''),
      'Ended runs are kept for': `${keepMinutes.toLocaleString('en-US')} minutes`,
    })}
    ${runList(base, 'pipeline', summaries)} ${runList(base, 'workflow', summaries)}
    ${hasMore && html`<p class="quiet">These are the latest ${summaries.length}. <a href="?json=Y">The JSON status</a> has more.</p>`}`;
  return page(base, 'Status', content, true);
}

function runList(base: string, kind: FlowKind, summaries: readonly RunSummary[]): Html {
  const rows = summaries
    .filter((run) => run.kind === kind)
    .map((run) => ({
      key: run.id,
      cells: [
        html`<a class="name" href="${runAddress(base, run)}" title="${run.id}">${run.name}</a>`,
        runBadge(run),
        moment(run.started),
        runDuration(run),
        html`<div class="buttons">
          ${runButtons(base, run)}<a
            class="button"
            href="${runAddress(base, run)}"
            aria-label="View ${run.name}"
            >View</a
          >
        </div>`,
      ],
    }));
  return html`<section class="runs">
    <h2>${TITLES[kind]}</h2>
    ${rows.length > 0 ? table(TITLES[kind], ['Name', 'Status', 'Started', '#Duration', '#Actions'], rows) : html`<p class="card empty">No ${kind} has been sent here.</p>`}
  </section>`;
}
