// Runs in the browser, on the server's pages: it keeps them fresh, and makes their buttons act.
const REFRESH_MS = 1000;
const UNREACHABLE = 'The server does not answer.';

const main = document.querySelector('main')!;
const notice = document.querySelector('#notice')!;

// `fetch` refuses an address with a login in it, which a relative one would inherit.
function call(path: string, method = 'GET'): Promise<Response | undefined> {
  return fetch(location.origin + path, { method }).catch(() => undefined);
}

/** Changes only what differs, so that focus, selection and scrolling stay. A row keeps its run under the pointer. */
function patch(shown: Node, fresh: Node): void {
  if (shown.isEqualNode(fresh)) return;
  if (!(shown instanceof Element && fresh instanceof Element) || shown.tagName !== fresh.tagName) {
    shown.parentNode!.replaceChild(fresh, shown);
    return;
  }
  for (const { name } of [...shown.attributes]) if (!fresh.hasAttribute(name)) shown.removeAttribute(name);
  for (const { name, value } of fresh.attributes)
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  const keyOf = (node: Node | undefined): string => (node instanceof HTMLElement && node.dataset.key) || '';
  const children = [...fresh.childNodes];
  const keys = new Set(children.map(keyOf));
  for (const child of [...shown.childNodes]) if (keyOf(child) && !keys.has(keyOf(child))) child.remove();
  children.forEach((child, index) => {
    const old = shown.childNodes[index];
    if (old && keyOf(old) === keyOf(child)) patch(old, child);
    else shown.insertBefore(child, old ?? null);
  });
  while (shown.childNodes.length > children.length) shown.lastChild!.remove();
}

async function refresh(): Promise<void> {
  const response = await call(location.pathname + location.search);
  const text = await response?.text().catch(() => undefined);
  if (!text) notice.textContent = UNREACHABLE;
  else if (notice.textContent === UNREACHABLE) notice.textContent = '';
  const fresh = text && new DOMParser().parseFromString(text, 'text/html').querySelector('main');
  if (!fresh) return;
  const log = main.querySelector('.log');
  const follows = log && log.scrollHeight - log.scrollTop - log.clientHeight < 4;
  patch(main, fresh);
  if (follows) log.scrollTop = log.scrollHeight;
}

main.addEventListener('click', async ({ target }) => {
  const { url, method } = (target as HTMLElement).dataset;
  if (!url) return;
  const response = await call(url, method);
  notice.textContent = response?.ok ? '' : ((await response?.text()) ?? UNREACHABLE);
  if (response?.ok && method === 'DELETE' && main.querySelector('.log')) location.assign(main.dataset.list!);
  else await refresh();
});

main.querySelector('.log')?.scrollTo(0, Number.MAX_SAFE_INTEGER);
while (main.dataset.live === 'true') {
  await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
  if (!document.hidden) await refresh();
}

export {};
