// Bodies for requests. Each is held whole, as a redirect or a login may ask for it again.
import { ByteBuffer } from '$lib/data/byte-buffer';
import { UserError } from '$lib/data/errors';
import { encodeUtf8 } from '$lib/data/utf8';
import type { FileSystem } from '$lib/engine/host';
import { readWholeFile } from '$lib/engine/whole-files';

const LARGEST_UPLOAD = 2 ** 30;

export interface Part {
  readonly name: string;
  readonly fileName?: string;
  readonly type: string;
  readonly bytes: Uint8Array;
}

export async function fileToSend(files: FileSystem, path: string): Promise<Uint8Array> {
  if (((await files.info(path))?.size ?? 0) > LARGEST_UPLOAD)
    throw new UserError(`${path} has more than 1 GB, which is the limit for sending a file.`);
  return readWholeFile(files, path);
}

export function multipart(parts: readonly Part[]): { body: Uint8Array; type: string } {
  const boundary = `sluice-${crypto.randomUUID()}`;
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const body = new ByteBuffer(4096);
  const line = (text = ''): void => body.appendBytes(encodeUtf8(`${text}\r\n`));
  for (const { name, fileName, type, bytes } of parts) {
    line(`--${boundary}`);
    line(
      `Content-Disposition: form-data; name=${quoted(name)}${fileName ? `; filename=${quoted(fileName)}` : ''}`,
    );
    line(`Content-Type: ${type}\r\n`);
    body.appendBytes(bytes);
    line();
  }
  line(`--${boundary}--`);
  return { body: body.view(), type: `multipart/form-data; boundary=${boundary}` };
}
