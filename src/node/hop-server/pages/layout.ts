// `html` escapes every value that is put into it, so names and log text stay text.
import { formatLogTime } from '$lib/engine/log';
import { html } from 'hono/html';
import { descriptionOf, type RunSummary } from '../runs/record';

export type Html = ReturnType<typeof html>;

/** A live page fetches itself again each second. */
export function page(base: string, title: string, content: Html, isLive = false): Html {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · Sluice server</title>
        <link rel="icon" href="${base}/assets/icon.svg" />
        <link rel="stylesheet" href="${base}/assets/pages.css" />
        <script type="module" src="${base}/assets/live.js"></script>
      </head>
      <body>
        <header>
          <a class="brand" href="${base}/"
            ><img src="${base}/assets/icon.svg" alt="" />Sluice <span>server</span></a
          >
          <a href="${base}/hop/status">Status</a>
          <p id="notice" role="alert"></p>
        </header>
        <main data-live="${String(isLive)}" data-list="${base}/hop/status">${content}</main>
      </body>
    </html>`;
}

export function runAddress(
  base: string,
  { kind, id }: RunSummary,
  route: 'Status' | 'Image' = 'Status',
): string {
  return `${base}/hop/${kind}${route}?id=${id}`;
}

export function badge(text: string): Html {
  const tone = /error|Failed/.test(text)
    ? 'bad'
    : /Finished|Online/.test(text)
      ? 'good'
      : /Running|Initializing/.test(text)
        ? 'busy'
        : /Paused|Halting|Shutting/.test(text)
          ? 'held'
          : '';
  return html`<span class="badge ${tone}">${text}</span>`;
}

export function runBadge(run: RunSummary): Html {
  return badge(run.phase === 'queued' && run.status !== 'Paused' ? 'Queued' : descriptionOf(run));
}

export function runButtons(base: string, { id, name, phase, status, stopWasAsked }: RunSummary): Html[] {
  const button = (label: string, method: string, path = ''): Html =>
    html`<button
      data-method="${method}"
      data-url="${base}/sluice/runs/${id}${path}"
      aria-label="${label} ${name}"
    >
      ${label}
    </button>`;
  if (phase === 'ended' || phase === 'waiting') return [button('Remove', 'DELETE')];
  if (stopWasAsked) return [];
  return [
    status === 'Paused' ? button('Resume', 'POST', '/resume') : button('Pause', 'POST', '/pause'),
    button('Stop', 'POST', '/stop'),
  ];
}

export function moment(time: number | undefined): string {
  return time ? formatLogTime(time) : '';
}

export function duration(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  if (seconds < 60) return `${(milliseconds / 1000).toFixed(seconds < 10 ? 2 : 1)} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${seconds % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function runDuration({ started, ended = Date.now() }: RunSummary): string {
  return started ? duration(ended - started) : '';
}

export function facts(entries: Readonly<Record<string, string | number>>): Html {
  const known = Object.entries(entries).filter(([, value]) => value !== '');
  return html`<dl>
    ${known.map(
      ([term, value]) =>
        html`<div>
          <dt>${term}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}

/** A heading that starts with `#` is that of a column of numbers. */
export function table(
  label: string,
  headings: readonly string[],
  rows: readonly { key?: string; cells: readonly unknown[] }[],
): Html {
  const classOf = (column: number): string => (headings[column].startsWith('#') ? 'number' : '');
  return html`<div class="card" tabindex="0" role="region" aria-label="${label}">
    <table>
      <thead>
        <tr>
          ${headings.map((heading, column) => html`<th class="${classOf(column)}">${heading.replace(/^#/, '')}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          ({ key = '', cells }) =>
            html`<tr data-key="${key}">
              ${cells.map((cell, column) => html`<td class="${classOf(column)}">${cell}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}
