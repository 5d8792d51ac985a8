// The benchmark's orders and customers. The same seed gives the same bytes.
import { closeSync, mkdirSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';

const CUSTOMERS = 100_000;
const COUNTRIES = 'AR BE BR CA CN DE ES FR GB IN IT JP KR MX NG NL PL SE US ZA'.split(' ');
const SEGMENTS = ['retail', 'wholesale', 'public sector', 'éducation'];
const NOTES = [
  '',
  '',
  'gift wrap',
  'leave at the door',
  '"fragile, this way up"',
  'livraison rapide à Orléans',
  'repeat order',
];
const DAYS = Array.from({ length: 1826 }, (_, day) =>
  new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10),
);

/** @param {string} folder @param {number} rows */
export function makeData(folder, rows) {
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const pick = (list) => list[below(list.length)];
  // Made once each, since formatting them for every row is most of the work.
  const customers = Array.from(
    { length: CUSTOMERS * 1.05 },
    (_, number) => `C${String(number).padStart(6, '0')}`,
  );
  const prices = Array.from({ length: 49_900 }, (_, cents) => ((100 + cents) / 100).toFixed(2));
  mkdirSync(folder, { recursive: true });
  write(
    join(folder, 'orders.csv'),
    'id,customer,country,day,quantity,price,note',
    rows,
    (index) =>
      `${index + 1},${pick(customers)},${pick(COUNTRIES)},${pick(DAYS)},${1 + below(20)},${pick(prices)},${pick(NOTES)}`,
  );
  write(
    join(folder, 'customers.csv'),
    'customer,name,segment',
    CUSTOMERS,
    (index) => `${customers[index]},Company ${below(1e9).toString(36)},${pick(SEGMENTS)}`,
  );
}

/** @param {string} path @param {string} header @param {number} count @param {(index: number) => string} line */
function write(path, header, count, line) {
  const file = openSync(path, 'w');
  let text = `${header}\n`;
  for (let index = 0; index < count; index++) {
    text += `${line(index)}\n`;
    if (text.length > 1 << 15) {
      writeSync(file, text);
      text = '';
    }
  }
  writeSync(file, text);
  closeSync(file);
}
