// What the web transforms do for a row: take values from it, call, and add the answer.
import type { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import { requireField } from '$lib/data/field';
import { bucketCountFor, bucketOf, javaHashAt } from '$lib/data/java-hash';
import { textIn } from '$lib/data/row-text';
import type { Row, Value } from '$lib/data/value';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { shownUrl, type Header, type WebResponse } from '$lib/engine/web';
import { printJson, SLASH_STYLE } from '$lib/formats/json/value';
import { bodyText } from '$lib/formats/web/bodies';
import { call, type WebCall } from '$lib/formats/web/client';
import type { AnswerNames, Pair } from '$lib/formats/web/settings';

export interface Answer {
  readonly response: WebResponse;
  readonly milliseconds: number;
}

export function urlIn(row: Batch, settings: { url: string; urlInField: boolean; urlField: string }): string {
  return settings.urlInField ? (textIn(row, settings.urlField) ?? '') : settings.url;
}

export function valuesIn(row: Batch, pairs: readonly Pair[]): [string, string | null][] {
  return pairs.map(({ name, field }) => [name, textIn(row, field)]);
}

/** With nulls as empty texts. */
export function textsIn(row: Batch, pairs: readonly Pair[]): Header[] {
  return valuesIn(row, pairs).map(([name, value]) => [name, value ?? '']);
}

export async function ask(
  { abilities, sleep, log }: TransformContext<unknown>,
  request: WebCall,
): Promise<Answer> {
  const start = Date.now();
  const response = await call({ request: abilities.request, sleep }, request);
  // Any value in a query, header or body may be a secret, so none is logged.
  log.detailed(`${request.method} ${shownUrl(request.url)} is answered with the status ${response.status}.`);
  return { response, milliseconds: Date.now() - start };
}

/** Hop reads on past bytes that are no text, and so must we, as many pipelines want only the status. */
export function answerReader(
  { log }: TransformContext<unknown>,
  encoding = '',
): (response: WebResponse, body: Uint8Array) => string {
  let hasWarned = false;
  return (response, body) => {
    const text = bodyText(response, body, encoding);
    if (hasWarned || !text.includes('\ufffd')) return text;
    hasWarned = true;
    log.warn(
      `The answer from ${shownUrl(response.url)} has bytes that are not text in its encoding, which become \ufffd.`,
    );
    return text;
  };
}

/** A row of the fields of `answerFields` for each of `bodies`. */
export function answerRows(
  names: AnswerNames,
  { response, milliseconds }: Answer,
  bodies: readonly Value[],
): Row[] {
  const rest: Row = [
    ...(names.statusField ? [BigInt(response.status)] : []),
    ...(names.timeField ? [BigInt(milliseconds)] : []),
    ...(names.headersField ? [headersJson(response.headers)] : []),
  ];
  return bodies.map((body) => (names.bodyField ? [body, ...rest] : rest));
}

/** In Hop's order, which is that of a Java hash table. */
function headersJson(headers: readonly Header[]): string {
  const names = [...new Set(headers.map(([name]) => name))];
  const [column, buckets] = [columnFromValues('String', names), bucketCountFor(names.length, 16)];
  const entries = names
    .map((name, index) => ({ name, bucket: bucketOf(javaHashAt(column, 'String', index), buckets) }))
    .sort((a, b) => a.bucket - b.bucket)
    .map(({ name }) => {
      const values = headers.filter(([own]) => own === name).map(([, value]) => value);
      return [name, values.length > 1 ? values : values[0]] as const;
    });
  return printJson(new Map(entries), SLASH_STYLE);
}

/** A Binary field's bytes, or any other's text. */
export function bodyIn(row: Batch, field: string): Uint8Array | string | null {
  const index = requireField(row.fields, field);
  return row.fields[index].type === 'Binary'
    ? (row.value(0, index) as Uint8Array | null)
    : textIn(row, field);
}
