// A browser sends its stored login wherever a page tells it to, and Hop's routes act on a plain GET.
// So what another site makes it send is refused, before any login is looked at.
import { isLoopback } from '$lib/remote/server-address';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { ServerConfig } from '../config';

export class Door {
  private readonly hosts: ReadonlySet<string>;

  constructor(private readonly config: Pick<ServerConfig, 'host' | 'allowedHosts' | 'allowedOrigins'>) {
    const own = isLoopback(config.host) ? [] : [hostname()];
    this.hosts = new Set([...own, ...config.allowedHosts].map((name) => name.toLowerCase()));
  }

  allows(origin: string | undefined): origin is string {
    return origin !== undefined && this.config.allowedOrigins.includes(origin);
  }

  /** Why the request may not pass, if it may not. */
  refusal(headers: IncomingHttpHeaders, isReadOnly: boolean): string | undefined {
    const { host = '', origin, referer, 'sec-fetch-site': site } = headers;
    const name = host
      .replace(/:\d+$/, '')
      .replace(/^\[|\]$/g, '')
      .toLowerCase();
    // A site can point its own name at this server. Off loopback, programs may use any name, as they do with Hop.
    const isKnown = isIP(name) || isLoopback(name) || this.hosts.has(name);
    if (!isKnown && (isLoopback(this.config.host) || isFromBrowser(headers)))
      return `This server does not answer to the name '${name}'. Start it with --allow-host ${name} if it should.`;

    const source = origin ?? (referer && URL.canParse(referer) ? new URL(referer).origin : undefined);
    if (this.allows(source)) return undefined;
    const isOwn = source === undefined || source === `http://${host}` || source === `https://${host}`;
    if (!isOwn)
      return `Pages from ${source} may not call this server. Start it with --allow-origin ${source} if they should.`;
    if (site && site !== 'same-origin' && site !== 'none')
      return 'Another site made this request, so it is refused. To see a page, type its address.';
    // Over plain HTTP a browser does not say who is asking, and a site can withhold the rest.
    if (!site && !source && !isReadOnly && isFromBrowser(headers))
      return "A browser may do this only from the server's own pages, or over HTTPS.";
    return undefined;
  }
}

function isFromBrowser(headers: IncomingHttpHeaders): boolean {
  const looksIt = headers['user-agent']?.startsWith('Mozilla/') && headers['accept-language'];
  return !!(looksIt || headers.origin || headers['sec-fetch-site']);
}
