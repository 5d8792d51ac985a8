// Checks a sort that is too large to do twice.
import { createReadStream } from 'node:fs';

const [NEWLINE, COMMA] = Buffer.from('\n,');
/** From the comma after the id: past the customer, to the country and the day. */
const [KEY_START, KEY_END] = [',C000000,'.length, ',C000000,AR,2020-01-01'.length];

/**
 * `checksum` is the same for the same lines in any order. `isSorted` is by country, day and id.
 * @param {string} path A file of orders.
 */
export async function surveyOrders(path) {
  let [lines, checksum, isSorted] = [0, 0, true];
  const lastKey = Buffer.alloc(KEY_END - KEY_START);
  let lastId = 0;
  let rest = Buffer.alloc(0);
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) {
    const bytes = Buffer.concat([rest, chunk]);
    let start = 0;
    for (let end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      let hash = 0;
      for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
      checksum = (checksum + hash) | 0;
      if (lines++ === 0 || !isSorted) continue;
      let [id, comma] = [0, start];
      while (comma < end && bytes[comma] !== COMMA) id = 10 * id + bytes[comma++] - 48;
      let order = 0;
      for (let at = 0; at < lastKey.length; at++) {
        order ||= bytes[comma + KEY_START + at] - lastKey[at];
        lastKey[at] = bytes[comma + KEY_START + at];
      }
      isSorted = (order || id - lastId) > 0;
      lastId = id;
    }
    rest = bytes.subarray(start);
  }
  return { lines, checksum, isSorted };
}
