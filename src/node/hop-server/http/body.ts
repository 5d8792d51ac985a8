import { UserError } from '$lib/data/errors';
import type { IncomingMessage } from 'node:http';
import { MB } from '../config';
import { TooLarge } from './route';

/** Reads Node's stream directly: Hono's limit first wraps it in a web stream, which costs as much as a small run. */
export function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const refuse = (): void =>
      reject(new TooLarge(`The request is larger than the ${limit / MB} MB that --max-body allows.`));
    if (Number(request.headers['content-length']) > limit) return refuse();
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => ((size += chunk.length) > limit ? refuse() : chunks.push(chunk)));
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(new UserError('The request was cut off.')));
  });
}
