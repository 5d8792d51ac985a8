import { messageOf, UserError } from '$lib/data/errors';
import { decodeUtf8, encodeUtf8 } from '$lib/data/utf8';
import { toBase64 } from './messages/base64';
import type { ServerAddress } from './server-address';

/** How a platform reaches servers. */
export interface Network {
  fetch(url: string, init: RequestInit, proxy?: string): Promise<Response>;
  /** That of the page, in a browser. There the project's paths mean nothing to any server. */
  readonly origin?: string;
}

/** No answer came, or one that asks to try again. The request may have taken effect all the same. */
export class Unreachable extends UserError {}
export class WrongLogin extends UserError {}

export interface Request {
  readonly method?: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly query?: Readonly<Record<string, string | number>>;
  readonly body?: string | Uint8Array;
  readonly type?: string;
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

export interface Reply {
  readonly status: number;
  readonly bytes: Uint8Array;
  text(): string;
}

const TIMEOUT_MS = 60_000;
/** With a body, a request may go as slowly as this before it counts as lost. */
const SLOWEST_BYTES_A_MS = 20;
const GATEWAY_FAULTS = [429, 502, 504];

/** Requests to one server, with its login. */
export class Connection {
  constructor(
    readonly address: ServerAddress,
    readonly network: Network,
  ) {}

  get label(): string {
    const { name, url } = this.address;
    return name ? `the server '${name}' at ${url}` : `the server at ${url}`;
  }

  urlOf(path: string, query: Request['query'] = {}): string {
    const search = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
    return `${this.address.url}/${path}${search.size > 0 ? `?${search}` : ''}`;
  }

  async send(path: string, request: Request = {}): Promise<Reply> {
    const reply = await this.exchange(path, request).catch((error) => {
      throw new Unreachable(`Cannot reach ${this.label}: ${reasonOf(error)}.`);
    });
    if (reply.status === 401)
      throw new WrongLogin(`The user '${this.address.user}' or the password is wrong for ${this.label}.`);
    if (GATEWAY_FAULTS.includes(reply.status))
      throw new Unreachable(`Cannot reach ${this.label}: ${explanationIn(reply)}`);
    return reply;
  }

  refusal(reply: Reply): UserError {
    return new UserError(`Refused by ${this.label}: ${explanationIn(reply)}`);
  }

  private async exchange(
    path: string,
    { method = 'GET', query, body, type, timeout = TIMEOUT_MS, signal }: Request,
  ): Promise<Reply> {
    const { user, password, proxy } = this.address;
    const patience = AbortSignal.timeout(timeout + Math.ceil((body?.length ?? 0) / SLOWEST_BYTES_A_MS));
    const init: RequestInit = {
      method,
      body: body as BodyInit | undefined,
      headers: {
        Authorization: `Basic ${toBase64(encodeUtf8(`${user}:${password}`))}`,
        ...(type && { 'Content-Type': type }),
      },
      // Without this a browser answers a 401 with a login box of its own.
      credentials: 'omit',
      redirect: 'error',
      signal: signal ? AbortSignal.any([signal, patience]) : patience,
    };
    const response = await this.network.fetch(this.urlOf(path, query), init, proxy);
    const bytes = new Uint8Array(await response.arrayBuffer());
    const isLatin = /iso-8859-1/i.test(response.headers.get('Content-Type') ?? '');
    return {
      status: response.status,
      bytes,
      text: () => (isLatin ? new TextDecoder('latin1').decode(bytes) : decodeUtf8(bytes)),
    };
  }
}

const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens there',
  ENOTFOUND: 'no host has that name',
  EAI_AGAIN: 'no host has that name',
  ECONNRESET: 'the connection was cut',
  UND_ERR_SOCKET: 'the connection was cut',
};

export function reasonOf(error: unknown): string {
  if ((error as Error).name === 'TimeoutError') return 'it did not answer in time';
  const { cause } = error as { cause?: { code?: string } };
  // A browser keeps the reason to itself.
  return cause ? (REASONS[cause.code ?? ''] ?? messageOf(cause).trim()) : 'no answer came';
}

function explanationIn(reply: Reply): string {
  const text = reply.text().trim();
  const told = text.startsWith('<') ? /<(?:message|title)>([^<]+)/.exec(text)?.[1] : text;
  return told?.slice(0, 1000) || `It answered with the status ${reply.status}.`;
}
