// The conversions that do not go through text. Each takes a value that is not null.
import { Decimal } from './decimal';
import { ValueError } from './errors';
import type { ValueType } from './field';
import { addressNumber, addressText } from './identifiers';
import { roundToInteger, truncateToInteger, wrapInteger } from './integer';
import { timestampMillis, timestampOf } from './timestamp';
import type { Value } from './value';

type Casts<From> = Partial<Record<ValueType, (value: From) => Value>>;

/** A whole number is milliseconds to a Date, but nanoseconds to a Timestamp, as in Hop. */
function viaWholeNumber<From>(whole: (value: From) => bigint): Casts<From> {
  return {
    Integer: whole,
    Date: (value) => Number(whole(value)),
    Timestamp: whole,
    'Internet Address': (value) => addressText(whole(value), whole(value) > 0xffff_ffffn ? 6 : 4),
  };
}

function viaMillis<From>(millis: (value: From) => number): Casts<From> {
  return {
    Integer: (value) => BigInt(millis(value)),
    Number: millis,
    BigNumber: (value) => Decimal.fromBigInt(BigInt(millis(value))),
    Date: millis,
    Timestamp: (value) => timestampOf(millis(value)),
  };
}

function ipv4Number(address: string): bigint {
  if (address.includes(':')) throw new ValueError(`The IPv6 address ${address} fits only in a BigNumber`);
  return addressNumber(address);
}

const CASTS: Partial<Record<ValueType, Casts<never>>> = {
  Integer: {
    ...viaWholeNumber((value: bigint) => value),
    Number,
    BigNumber: Decimal.fromBigInt,
    Boolean: (value: bigint) => value !== 0n,
  },
  Number: {
    ...viaWholeNumber(truncateToInteger),
    Integer: roundToInteger,
    BigNumber: Decimal.fromNumber,
    Boolean: (value: number) => Math.abs(value) >= 1,
  },
  BigNumber: {
    ...viaWholeNumber((value: Decimal) => wrapInteger(value.toBigInt())),
    Number: (value: Decimal) => value.toNumber(),
    Boolean: (value: Decimal) => value.sign !== 0,
  },
  Boolean: {
    Integer: BigInt,
    Number,
    BigNumber: (value: boolean) => Decimal.fromBigInt(BigInt(value)),
  },
  Date: viaMillis((value: number) => value),
  Timestamp: { ...viaMillis(timestampMillis), BigNumber: Decimal.fromBigInt },
  'Internet Address': {
    Integer: ipv4Number,
    Number: (value: string) => Number(ipv4Number(value)),
    BigNumber: (value: string) => Decimal.fromBigInt(addressNumber(value)),
  },
};

export function castBetween(from: ValueType, to: ValueType): ((value: Value) => Value) | undefined {
  return CASTS[from]?.[to] as ((value: Value) => Value) | undefined;
}
