// A pipeline, and some rows, in the fragment of an address. Later releases must still read this.
import { Batch } from '$lib/data/batch';
import { Decimal } from '$lib/data/decimal';
import { messageOf, UserError } from '$lib/data/errors';
import { makeField, VALUE_TYPES, type Field, type ValueType } from '$lib/data/field';
import { decodeUtf8, encodeUtf8 } from '$lib/data/utf8';
import type { Value } from '$lib/data/value';
import { openFlow, type Pipeline } from '$lib/model/flow/flow';
import { printNode } from '$lib/model/xml/tree';
import { fromBase64, toBase64 } from '$lib/remote/messages/base64';
import { deflateSync, Inflate } from 'fflate';
import { LINK_PREFIX } from './prefix';

const FORMAT = 1;
const MOST_BYTES = 5e6;
const PIECE = 1024;

export interface Shared {
  readonly name: string;
  readonly pipeline: Pipeline;
  /** By transform. */
  readonly samples: ReadonlyMap<string, Batch>;
}

interface StoredSample {
  readonly transform: string;
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly (string | null)[])[];
}

export function fragmentOf({ name, pipeline, samples }: Shared): string {
  const stored = Array.from(samples, ([transform, rows]): StoredSample => {
    const texts = rows.lenient.rows().map((row) => row.map(textOfValue));
    return { transform, fields: rows.fields, rows: texts };
  });
  const bytes = encodeUtf8(
    JSON.stringify({ format: FORMAT, name, xml: printNode(pipeline.xml.root), samples: stored }),
  );
  if (bytes.length > MOST_BYTES)
    throw new UserError('It is too large for a link. Export the project instead.');
  return (
    LINK_PREFIX +
    toBase64(deflateSync(bytes, { level: 9 }))
      .replaceAll('+', '-')
      .replaceAll('/', '_')
      .replaceAll('=', '')
  );
}

export function readFragment(fragment: string): Shared {
  try {
    const packed = fromBase64(fragment.slice(LINK_PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
    const { format, name, xml, samples } = JSON.parse(inflated(packed));
    if (format !== FORMAT) throw new UserError('It was made by a later version of Sluice.');
    return {
      name: String(name),
      pipeline: openFlow('pipeline', encodeUtf8(xml)),
      samples: new Map(
        (samples as StoredSample[]).map((sample) => [String(sample.transform), batchOf(sample)]),
      ),
    };
  } catch (error) {
    const reason =
      error instanceof UserError ? messageOf(error) : 'It is damaged, or was cut short on its way.';
    throw new UserError(`The link cannot be opened. ${reason}`);
  }
}

/** In pieces, so that one which unpacks out of all proportion is stopped early. */
function inflated(packed: Uint8Array): string {
  const whole = new Uint8Array(MOST_BYTES);
  let size = 0;
  const inflate = new Inflate((piece) => {
    if (size + piece.length > MOST_BYTES) throw new UserError(`It unpacks to over ${MOST_BYTES / 1e6} MB.`);
    whole.set(piece, size);
    size += piece.length;
  });
  for (let at = 0; at < packed.length; at += PIECE)
    inflate.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
  return decodeUtf8(whole.subarray(0, size));
}

function textOfValue(value: Value): string | null {
  return value === null ? null : value instanceof Uint8Array ? toBase64(value) : String(value);
}

const READERS: Partial<Record<ValueType, (text: string) => Value>> = {
  Integer: BigInt,
  Timestamp: BigInt,
  Number,
  Date: Number,
  BigNumber: (text) => Decimal.parse(text),
  Boolean: (text) => text === 'true',
  Binary: fromBase64,
  Serializable: fromBase64,
  'Avro Record': fromBase64,
};

function batchOf({ fields: given, rows }: StoredSample): Batch {
  const fields = given.map(({ name, type, ...options }) => {
    if (!VALUE_TYPES.includes(type)) throw new UserError('A field in it has no known type.');
    return makeField(String(name), type, options);
  });
  if (fields.length * rows.length > MOST_BYTES) throw new UserError('Its sample is too large.');
  const read = (text: string | null | undefined, { type }: Field): Value =>
    typeof text === 'string' ? (READERS[type] ?? String)(text) : null;
  return Batch.fromRows(
    fields,
    rows.map((row) => fields.map((field, at) => read(row[at], field))),
  );
}
