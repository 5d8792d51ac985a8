// hyparquet trusts the length of a run of repeated values, so a damaged one would fill all memory.
import type { PageHeader, SchemaTree } from 'hyparquet';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { readVarInt } from 'hyparquet/src/thrift.js';

/** A writer may pad its last run. */
const PADDING = 2 ** 16;

/** `page` is unpacked. */
export function checkRuns(page: Uint8Array, header: PageHeader, schemaPath: SchemaTree[]): void {
  const second = header.data_page_header_v2;
  const facts = header.data_page_header ?? second;
  if (!facts) return;
  const count = facts.num_values;
  const view = new DataView(page.buffer, page.byteOffset, page.length);
  const check = (offset: number, width: number): void => {
    const reader = { view, offset };
    for (let seen = 0; seen < count && reader.offset < page.length;) {
      const run = readVarInt(reader);
      seen += run & 1 ? (run >>> 1) * 8 : run >>> 1;
      reader.offset += run & 1 ? (run >>> 1) * width : (width + 7) >> 3;
      if (seen > count + PADDING || width > 32) throw new Error('a run of values is longer than its page');
    }
  };
  if (second && !(second.num_nulls >= 0)) throw new Error('a page has an impossible count of nulls');
  const sizes = [second?.repetition_levels_byte_length, second?.definition_levels_byte_length];
  let at = 0;
  [getMaxRepetitionLevel(schemaPath), getMaxDefinitionLevel(schemaPath)].forEach((level, index) => {
    if (level > 0) check(second ? at : at + 4, 32 - Math.clz32(level));
    at += sizes[index] ?? (level > 0 ? 4 + view.getUint32(at, true) : 0);
  });
  if (!/RLE|DICTIONARY/.test(facts.encoding)) return;
  if (schemaPath.at(-1)!.element.type === 'BOOLEAN' || (second && facts.encoding === 'RLE')) check(at + 4, 1);
  else check(at + 1, page[at]);
}
