import type { WebResult } from '$lib/remote/messages/web-result';
import { html } from 'hono/html';
import { version } from '../../../../package.json';
import type { ServerContext } from '../http/route';
import { page, table, type Html } from './layout';

export function indexPage({ config: { base }, appFolder }: ServerContext): Html {
  const content = html`<section class="welcome">
    <img src="${base}/assets/icon.svg" alt="" />
    <h1>Sluice server</h1>
    <p>It runs the pipelines and workflows that Sluice and Apache Hop send to it.</p>
    <p class="buttons">
      <a class="button primary" href="${base}/hop/status">Show status</a>
      ${appFolder && html`<a class="button" href="${base}/app/">Open the app</a>`}
    </p>
    <p class="quiet">
      Version ${version} · <a href="${base}/openapi.json">OpenAPI</a> ·
      <a href="${base}/metrics">Metrics</a> ·
      <a href="${base}/health">Health</a>
    </p>
  </section>`;
  return page(base, 'Home', content);
}

export function messagePage(base: string, { result, message }: WebResult): Html {
  const title = result === 'OK' ? 'Done' : 'That did not work';
  const content = html`<section class="welcome">
    <h1>${title}</h1>
    <p>${message}</p>
    <p class="buttons"><a class="button primary" href="${base}/hop/status">Show status</a></p>
  </section>`;
  return page(base, title, content);
}

export function rowsPage(
  base: string,
  title: string,
  { fields, rows }: { fields: readonly { name: string }[]; rows: readonly (string | null)[][] },
): Html {
  const grid = table(
    'Rows',
    ['#Row', ...fields.map(({ name }) => ` ${name}`)],
    rows.map((cells, row) => ({ cells: [row + 1, ...cells] })),
  );
  return page(
    base,
    title,
    html`<h1>Rows of ${title}</h1>
      ${rows.length > 0 ? grid : html`<p class="card empty">No rows passed in time.</p>`}`,
  );
}
