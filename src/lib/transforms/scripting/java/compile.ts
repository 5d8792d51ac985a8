// A Java expression over a row: fields become Java's objects, and the result becomes a field's value.
import { ValueError } from '$lib/data/errors';
import { findField, UnknownFieldError, type Field, type ValueType } from '$lib/data/field';
import { timestampMillis, timestampNanos, timestampOf } from '$lib/data/timestamp';
import type { Value } from '$lib/data/value';
import type { Variables } from '$lib/engine/variables';
import { CodeError } from '$lib/formats/script/code-error';
import type { Compiled } from '../calculations';
import { readMembers } from './members';
import { parseJava } from './parser';
import { boxed, isDynamic, type Dynamic, type JavaType, type JavaValue, type Typed } from './types';

export const CLASS_OF: Partial<Record<ValueType, JavaType>> = {
  ...{ String: 'String', Integer: 'Long', Number: 'Double', BigNumber: 'BigDecimal', Boolean: 'Boolean' },
  ...{
    Date: 'Date',
    Timestamp: 'Timestamp',
    Binary: 'byte[]',
    UUID: 'UUID',
    JSON: 'JsonNode',
    'Internet Address': 'InetAddress',
  },
};

function fieldValue(index: number, type: ValueType): Typed['value'] {
  if (type === 'Date') return (row) => (row[index] === null ? null : { millis: row[index] });
  if (type !== 'Timestamp') return (row) => row[index];
  return (row) => {
    const value = row[index] as bigint | null;
    return value === null ? null : { millis: timestampMillis(value), nanos: timestampNanos(value) };
  };
}

/** As in Hop, nothing is converted: the class must be the type's own. */
function writerOf(from: JavaType, to: ValueType): ((value: JavaValue) => Value) | undefined {
  if (from === 'Integer' && to === 'Integer') return BigInt;
  if ((from === 'Date' || from === 'Timestamp') && to === 'Date') return ({ millis }) => millis;
  if (from !== CLASS_OF[to]) return undefined;
  return to === 'Timestamp' ? ({ millis, nanos }) => timestampOf(millis, nanos) : (value) => value;
}

/** Without a `type` it is only checked. */
export function compileJava(
  source: string,
  fields: readonly Field[],
  variables: Variables,
  type?: ValueType,
): Compiled {
  const reads = new Set<number>();
  const result = parseJava(source, {
    variable(name) {
      const index = fields.findIndex((field) => field.name === name);
      if (index < 0) return undefined;
      reads.add(index);
      return { type: CLASS_OF[fields[index].type] ?? 'byte[]', value: fieldValue(index, fields[index].type) };
    },
    unknown(name, start) {
      const alike = fields[findField(fields, name)];
      return alike
        ? new CodeError(`Write '${alike.name}', since case counts in Java`, start)
        : new UnknownFieldError(name, fields);
    },
    system: readMembers({
      'static getProperty(String):String': (name) => variables.get(name) ?? null,
      'static getProperty(String,String?):String': (name, otherwise) => variables.get(name) ?? otherwise,
    }),
  });
  if (!type || result.type === 'null') return { reads, evaluate: () => null };
  const mismatch = (from: JavaType): string =>
    `It gives a Java ${from}, but the type ${type} needs a ${CLASS_OF[type] ?? type}`;
  const writeDynamic = ({ type: from, value }: Dynamic): Value => {
    const write = writerOf(from, type);
    if (!write) throw new ValueError(mismatch(from));
    return write(value);
  };
  const write = isDynamic(result.type) ? writeDynamic : writerOf(boxed(result.type), type);
  if (!write) throw new CodeError(mismatch(result.type), 0);
  return {
    reads,
    evaluate(row) {
      const value = result.value(row);
      return value === null ? null : write(value);
    },
  };
}
