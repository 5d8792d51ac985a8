// The calls of Sluice's own routes. Each may be repeated with no further effect.
import type { RunCommand } from '$lib/engine/run-types';
import type { Settings } from '$lib/model/settings/setting';
import type { Connection, Reply, Request } from './connection';
import { decode, encode, type EventPage, type FieldsQuestion, type RunRows } from './messages/native';
import type { Submission } from './messages/submission';

const JSON_TYPE = 'application/json';
const WAIT_SECONDS = 15;
const DOWNLOAD_TIMEOUT_MS = 300_000;

async function call(connection: Connection, path: string, request?: Request): Promise<Reply> {
  const reply = await connection.send(`sluice/${path}`, request);
  if (reply.status >= 300) throw connection.refusal(reply);
  return reply;
}

export async function guessOnServer(connection: Connection, question: FieldsQuestion): Promise<Settings> {
  return decode(
    (await call(connection, 'fields', { method: 'POST', type: JSON_TYPE, body: encode(question) })).text(),
  );
}

/** One run. The client chooses its id, so that a repeated request cannot make a second. */
export class NativeRun {
  constructor(
    private readonly connection: Connection,
    readonly id: string,
  ) {}

  async register(submission: Submission): Promise<void> {
    await this.call('', { method: 'PUT', type: JSON_TYPE, body: encode(submission) });
  }

  async upload(path: string, offset: number, body: Uint8Array): Promise<void> {
    await this.call('/file', {
      method: 'PUT',
      type: 'application/octet-stream',
      query: { path, offset },
      body,
    });
  }

  async download(path: string, offset: number, length: number): Promise<Uint8Array> {
    return (await this.call('/file', { query: { path, offset, length }, timeout: DOWNLOAD_TIMEOUT_MS }))
      .bytes;
  }

  async command(command: RunCommand | 'start'): Promise<void> {
    await this.call(`/${command}`, { method: 'POST' });
  }

  /** Waits for news while the run is still in `phase`. */
  async events(from: number, phase = ''): Promise<EventPage> {
    const request = { query: { from, phase, wait: WAIT_SECONDS }, timeout: 3000 * WAIT_SECONDS };
    return decode((await this.call('/events', request)).text());
  }

  async rows(): Promise<RunRows> {
    return decode((await this.call('/rows')).text());
  }

  async remove(): Promise<void> {
    await this.call('', { method: 'DELETE' });
  }

  private call(path: string, request?: Request): Promise<Reply> {
    return call(this.connection, `runs/${this.id}${path}`, request);
  }
}
