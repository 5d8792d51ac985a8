import { messageOf, UserError } from '$lib/data/errors';
import { webResultJson, webResultXml, type WebResult } from '$lib/remote/messages/web-result';
import { XML_HEADER } from '$lib/remote/messages/xml';
import { messagePage } from '../pages/plain-pages';
import { AtCapacity } from '../runs/runner-pool';
import { Conflict, ShuttingDown } from '../runs/runs';
import { NotFound, RunFailed, TooLarge, type Call, type Route } from './route';

const PAGE_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

export function reply(
  body: BodyInit | null,
  type: string,
  status = 200,
  headers?: Record<string, string>,
): Response {
  return new Response(body, { status, headers: { 'Content-Type': type, ...headers } });
}

export function textReply(text: string, status = 200, headers?: Record<string, string>): Response {
  return reply(text, 'text/plain; charset=utf-8', status, headers);
}

export function xmlReply(xml: string, status = 200): Response {
  return reply(XML_HEADER + xml, 'text/xml;charset=utf-8', status);
}

export function jsonReply(value: object, status = 200): Response {
  return reply(JSON.stringify(value), 'application/json;charset=utf-8', status);
}

export function pageReply(page: unknown, status = 200): Response {
  return reply(String(page), 'text/html;charset=utf-8', status, { 'Content-Security-Policy': PAGE_POLICY });
}

export function resultReply({ format, config }: Call, result: WebResult, status = 200): Response {
  if (format === 'html') return pageReply(messagePage(config.base, result), status);
  return format === 'xml' ? xmlReply(webResultXml(result), status) : jsonReply(webResultJson(result), status);
}

export function okReply(call: Call, message: string, id?: string): Response {
  return resultReply(call, { result: 'OK', message, id });
}

const STATUSES = [
  [NotFound, 404],
  [Conflict, 409],
  [TooLarge, 413],
  [RunFailed, 500],
  [AtCapacity, 503],
  [ShuttingDown, 503],
  [UserError, 400],
] as const;

export function errorReply(call: Call, route: Route, error: unknown): Response {
  const status = STATUSES.find(([type]) => error instanceof type)?.[1] ?? 500;
  if (!(error instanceof UserError)) call.log.error(`${route.path}: ${(error as Error).stack ?? error}`);
  const message = messageOf(error);
  if (route.gives) return textReply(message, status);
  const showsStatus =
    route.hasErrorStatuses ||
    call.format === 'html' ||
    error instanceof ShuttingDown ||
    error instanceof TooLarge;
  return resultReply(
    call,
    { result: error instanceof AtCapacity ? 'SERVER_AT_CAPACITY' : 'ERROR', message },
    showsStatus ? status : 200,
  );
}
