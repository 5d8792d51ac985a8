import { UserError } from '$lib/data/errors';
import type { Packer } from '$lib/remote/messages/base64';
import { gunzipSync, gzipSync } from 'node:zlib';
import { MB } from '../config';
import { TooLarge } from './route';

/** Node's zlib is the faster, and can be told when to stop. The limit holds for all that one request unpacks. */
export function limitedPacker(limit: number): Packer {
  let room = limit;
  return {
    pack: (bytes) => gzipSync(bytes, { level: 1 }).toString('base64'),
    unpack(packed) {
      try {
        const bytes = packed.trim()
          ? gunzipSync(Buffer.from(packed, 'base64'), { maxOutputLength: Math.max(room, 1) })
          : new Uint8Array();
        room -= bytes.length;
        return bytes;
      } catch (error) {
        if (error instanceof RangeError)
          throw new TooLarge(`The request unpacks to more than the ${limit / MB} MB that --max-body allows.`);
        throw new UserError('metastore_json and binary values must be gzip in base64.');
      }
    },
  };
}
