// Reading what a server answers.
import { charsetOf } from '$lib/data/binary-text';
import { ByteBuffer } from '$lib/data/byte-buffer';
import { UserError } from '$lib/data/errors';
import { headerOf, shownUrl, type WebResponse } from '$lib/engine/web';

export const LONGEST_VALUE = 256 << 20;

export function isSuccess({ status }: { readonly status: number }): boolean {
  return status >= 200 && status < 300;
}

export async function copyBody(response: WebResponse, write: (bytes: Uint8Array) => unknown): Promise<void> {
  try {
    for (let piece; (piece = await response.read());) await write(piece);
  } finally {
    response.close();
  }
}

export function tooLongError(response: WebResponse): UserError {
  return new UserError(
    `The answer from ${shownUrl(response.url)} has more than ${LONGEST_VALUE >> 20} MB for one value. Stream it, or save it with the HTTP action.`,
  );
}

export async function wholeBody(response: WebResponse): Promise<Uint8Array> {
  const body = new ByteBuffer(4096);
  await copyBody(response, (bytes) => {
    if (body.size + bytes.length > LONGEST_VALUE) throw tooLongError(response);
    body.appendBytes(bytes);
  });
  return body.view();
}

export function charsetIn(contentType = ''): string | undefined {
  return /;\s*charset="?([^";\s]+)/i.exec(contentType)?.[1];
}

/** With no `encoding`, in the one that the server declares, or else UTF-8. */
export function bodyText(response: WebResponse, body: Uint8Array, encoding = ''): string {
  return charsetOf(encoding || charsetIn(headerOf(response, 'content-type'))).decode(body);
}
