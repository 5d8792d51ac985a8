// A route is declared once. The server's table and its OpenAPI description both come from the declaration.
import { UserError } from '$lib/data/errors';
import type { Logger } from '$lib/engine/log';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type { ServerConfig } from '../config';
import type { Runs } from '../runs/runs';

export class NotFound extends UserError {}
export class TooLarge extends UserError {}
/** The request was good, and the run that it asked for failed. */
export class RunFailed extends UserError {}

export type HttpContext = Context<{ Bindings: HttpBindings }>;

export interface ServerContext {
  readonly config: ServerConfig;
  readonly log: Logger;
  readonly runs: Runs;
  readonly commands: URL;
  readonly appFolder?: string;
  shutDown(): void;
}

export type Format = 'xml' | 'json' | 'html';

export interface Call extends ServerContext {
  readonly http: HttpContext;
  /** From the query and a posted form. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly format: Format;
  body(): Promise<Buffer>;
}

export interface Route {
  /** `:name` stands for one part. */
  readonly path: string;
  /** Absent means that, as in Hop, GET, POST, PUT and DELETE act alike. */
  readonly method?: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly summary: string;
  /** Descriptions by name. */
  readonly parameters?: Readonly<Record<string, string>>;
  readonly body?: { readonly type: string; readonly description: string };
  /** The type of its reply. Absent means Hop's choice of XML, JSON or HTML. */
  readonly gives?: string;
  /** With neither `xml=Y` nor `json=Y`. HTML unless given. */
  readonly usualFormat?: Format;
  /** Hop answers most errors in XML and JSON with 200, and those of this route with a status of their own. */
  readonly hasErrorStatuses?: boolean;
  readonly isReadOnly?: boolean;
  readonly isDeprecated?: boolean;
  handle(call: Call): Response | Promise<Response>;
}

export function required({ parameters }: Call, name: string): string {
  if (parameters[name]) return parameters[name];
  throw new UserError(`Missing mandatory parameter: ${name}`);
}

export function wholeParameter({ parameters }: Call, name: string, usual: number): number {
  if (!parameters[name]) return usual;
  if (/^\d{1,15}$/.test(parameters[name])) return Number(parameters[name]);
  throw new UserError(`The parameter ${name} must be a whole number, not '${parameters[name]}'.`);
}

export function isYes(value: string | undefined): boolean {
  return /^(y|true)$/i.test(value ?? '');
}
