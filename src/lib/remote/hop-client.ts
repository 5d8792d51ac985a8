// The calls of Hop Server's routes.
import { UserError } from '$lib/data/errors';
import type { FlowKind } from '$lib/model/flow/flow';
import { childNamed, type XmlElement } from '$lib/model/xml/tree';
import type { Connection, Request } from './connection';
import { portablePacker } from './messages/base64';
import { plainReason } from './messages/log-text';
import { readResult } from './messages/result';
import type { PlainResult } from '$lib/engine/plain-result';
import { readStatus, type HopStatus } from './messages/status';
import { submissionXml, type Submission } from './messages/submission';
import { readWebResult } from './messages/web-result';
import { parseMessage, textIn } from './messages/xml';

const PAST_ANY_LINE = 2 ** 31 - 2;

type Verb = 'prepareExec' | 'startExec' | 'startWorkflow' | 'pausePipeline' | 'stopPipeline' | 'stopWorkflow';

async function call(
  connection: Connection,
  route: string,
  request: Request,
  root = 'webresult',
): Promise<XmlElement> {
  const reply = await connection.send(`hop/${route}/`, request);
  const text = reply.text();
  if (!text.includes('<webresult>') && reply.status !== 200) throw connection.refusal(reply);
  let message: XmlElement;
  try {
    message = parseMessage(text, root, 'webresult');
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(`Cannot read the reply of ${connection.label} to ${route}. ${error.message}`)
      : error;
  }
  if (message.name !== 'webresult') return message;
  const { result, message: reason } = readWebResult(message);
  if (result === 'OK' && root === 'webresult') return message;
  throw new UserError(`Refused by ${connection.label}: ${plainReason(reason) || result}`);
}

/** Gives the new run's id. */
export async function register(connection: Connection, submission: Submission): Promise<string> {
  const route = submission.kind === 'pipeline' ? 'registerPipeline' : 'registerWorkflow';
  const body = submissionXml(submission, portablePacker);
  return textIn(
    await call(connection, route, {
      method: 'POST',
      query: { xml: 'Y' },
      type: 'application/octet-stream',
      body,
    }),
    'id',
  );
}

export async function registerPackage(
  connection: Connection,
  type: FlowKind,
  load: string,
  zip: Uint8Array,
): Promise<string> {
  return textIn(
    await call(connection, 'registerPackage', {
      method: 'POST',
      query: { type, load },
      type: 'binary/zip',
      body: zip,
    }),
    'id',
  );
}

export class HopRun {
  constructor(
    private readonly connection: Connection,
    readonly kind: FlowKind,
    readonly name: string,
    readonly id: string,
  ) {}

  /** None of these is safe to repeat. */
  async order(verb: Verb): Promise<void> {
    await call(this.connection, verb, { query: { name: this.name, xml: 'Y', id: this.id } });
  }

  /** With the log lines after `from`. */
  async status(from = PAST_ANY_LINE): Promise<HopStatus> {
    return readStatus(this.kind, await this.statusMessage({ from }));
  }

  /** With its rows and files. */
  async result(from: number): Promise<PlainResult | undefined> {
    const result = childNamed(await this.statusMessage({ from, sendResult: 'Y' }), 'result');
    return result && readResult(result, portablePacker);
  }

  private statusMessage(more: Request['query']): Promise<XmlElement> {
    const { connection, kind, name, id } = this;
    return call(connection, `${kind}Status`, { query: { name, id, xml: 'Y', ...more } }, `${kind}-status`);
  }
}
