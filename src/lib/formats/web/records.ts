// Answers that are a stream of records: a line each, or server-sent events.
import { headerOf, type WebResponse } from '$lib/engine/web';
import { charsetIn, LONGEST_VALUE, tooLongError } from './bodies';

export interface StreamRecord {
  readonly text: string;
  readonly event?: string;
  readonly id?: string;
}

/** The whole lines of each piece that arrives, so that none waits for a later one. */
async function* linesOf(response: WebResponse): AsyncGenerator<string[]> {
  const decoder = new TextDecoder(charsetIn(headerOf(response, 'content-type')));
  let rest = '';
  let isAfterReturn = false;
  for (let piece; (piece = await response.read());) {
    const text = decoder.decode(piece, { stream: true });
    const lines = text.slice(isAfterReturn && text[0] === '\n' ? 1 : 0).split(/\r\n|\r|\n/);
    isAfterReturn = text.endsWith('\r');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    if (rest.length > LONGEST_VALUE) throw tooLongError(response);
    yield lines;
  }
  yield [rest + decoder.decode(), ''];
}

export async function* lineRecords(response: WebResponse): AsyncGenerator<StreamRecord[]> {
  for await (const lines of linesOf(response))
    yield lines.filter((line) => line.trim()).map((text) => ({ text }));
}

export async function* eventRecords(response: WebResponse): AsyncGenerator<StreamRecord[]> {
  let [text, event, id]: (string | undefined)[] = [];
  for await (const lines of linesOf(response)) {
    const records: StreamRecord[] = [];
    for (const line of lines) {
      const [, name, value = ''] = /^([^:]*)(?:: ?(.*))?$/s.exec(line)!;
      if (name === 'data') text = text === undefined ? value : `${text}\n${value}`;
      if (name === 'event') event = value;
      if (name === 'id') id = value;
      if (text && text.length > LONGEST_VALUE) throw tooLongError(response);
      if (line !== '') continue;
      if (text) records.push({ text, event, id });
      text = event = undefined;
    }
    yield records;
  }
}
