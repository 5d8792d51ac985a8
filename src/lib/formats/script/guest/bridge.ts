// Functions in a `guest` folder are sent into the sandbox as their source text. So each must stand alone, and may
// use nothing from outside itself but types.
import type { ValueType } from '$lib/data/field';
import type { Wire } from '../wire';

/** A script's values have no declared types. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Loose = any;

export type Globals = Record<string, Loose>;

export interface Fault {
  readonly message: string;
  readonly stack: string;
  /** The line of the last `throw`, for values that have no stack. */
  readonly thrownAt: number;
  /** The output field that could not take its value. */
  readonly field?: string;
}

export interface Bridge {
  call(service: string, ...values: unknown[]): Loose;
  /** The service gets `raw` last. It is cut at its first NUL. */
  callWithText(raw: string, service: string, ...values: unknown[]): Loose;
  /** The same object, but asking it for a member that it lacks is an error that names the member. */
  closed<T extends object>(name: string, members: T): T;
  /** A date that also has the methods of Java's. */
  date(millis: number, nanos?: number): Date;
  list<T>(items: T[]): T[];
  reader(type: ValueType): (wire: Wire) => Loose;
  writer(type: ValueType, field: string): (value: Loose) => Wire;
  thrown(line: number, value: unknown): unknown;
  fault(error: Loose): Fault;
  /** Called in each turn of a loop, where the script must let its thread do other work. */
  tick(): true;
}

export function makeBridge(serve: (request: string, raw?: string) => string): Bridge {
  const { parse, stringify } = JSON;
  let thrownAt = 0;
  let ticks = 0;

  const call = (...request: unknown[]): Loose => resultOf(serve(stringify(request)));

  function resultOf(text: string): Loose {
    if (text[0] === '=') return text.slice(1);
    const reply = parse(text);
    if (reply.error !== undefined) throw new Error(reply.error);
    return reply.value;
  }

  class JavaDate extends Date {
    declare nanos?: number;
  }
  // Not fields of the class, which every date would have to copy.
  const dateMethods: ThisType<JavaDate> & Globals = {
    before(other: Date) {
      return +this < +other;
    },
    after(other: Date) {
      return +this > +other;
    },
    equals(other: Date) {
      return other !== null && +this === +other;
    },
    compareTo(other: Date) {
      return Math.sign(+this - +other);
    },
    clone() {
      return date(+this, this.nanos);
    },
    getNanos() {
      return this.getMilliseconds() * 1e6 + (this.nanos ?? 0);
    },
    toString() {
      return call('dateText', +this, this.nanos);
    },
    toJSON() {
      return String(this);
    },
  };
  Object.assign(JavaDate.prototype, dateMethods);

  function date(millis: number, nanos?: number): Date {
    const made = new JavaDate(millis);
    if (nanos !== undefined) made.nanos = nanos;
    return made;
  }

  /** Carries the digits that a double would lose, for as long as the script only passes it on. */
  class ExactNumber extends Number {
    override toString(): string {
      return (this as Loose).digits;
    }
  }
  const exact = (digits: string): Loose => Object.assign(new ExactNumber(digits), { digits });

  class JsonText extends String {
    toJSON(): unknown {
      return parse(String(this));
    }
  }

  const readers: Globals = {
    Integer: (wire: number | string) => (typeof wire === 'string' ? exact(wire) : wire),
    Number,
    BigNumber: (text: string) => (text.length > 16 ? exact(text) : Number(text)),
    Date: date,
    Timestamp: ([millis, nanos]: number[]) => date(millis, nanos),
    Binary: (bytes: number[]) => Int8Array.from(bytes),
    JSON: (text: string) => new JsonText(text),
  };

  const isNumber = (value: Loose): boolean => typeof value === 'number' || value instanceof Number;
  const numberWire = (value: number): Wire => (isFinite(value) ? value : String(value));
  const digitsOf = (value: Loose, form: RegExp): string | undefined => form.exec(String(value))?.[0];
  const WHOLE = /^[+-]?\d+$/;
  const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
  const millisOf = (value: Loose): number | undefined =>
    value instanceof Date || isNumber(value) || digitsOf(value, WHOLE) ? Math.round(+value) || 0 : undefined;

  /** Each gives undefined for a value that its type cannot take. */
  const writers: Globals = {
    String,
    Integer: (value: Loose) =>
      typeof value === 'number'
        ? numberWire(value)
        : (digitsOf(value, WHOLE) ?? (isNumber(value) ? numberWire(+value) : undefined)),
    Number: (value: Loose) => (isNumber(value) ? numberWire(+value) : digitsOf(value, DECIMAL)),
    BigNumber: (value: Loose) =>
      typeof value === 'number' && isFinite(value) ? value : digitsOf(value, DECIMAL),
    Boolean: (value: Loose) => (typeof value.valueOf() === 'boolean' ? value.valueOf() : undefined),
    Date: millisOf,
    Timestamp: (value: Loose) =>
      value instanceof Date ? [+value || 0, (value as JavaDate).nanos ?? 0] : undefined,
    Binary: (value: Loose) =>
      Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as number[], Number) : undefined,
    JSON: (value: Loose) => (value instanceof JsonText ? String(value) : stringify(value)),
  };
  const layoutName = (type: ValueType): string => (/^(Ser|Avro)/.test(type) ? 'Binary' : type);

  function writer(type: ValueType, field: string): (value: Loose) => Wire {
    const write = writers[layoutName(type)] ?? ((value: Loose) => call('canonical', type, String(value)));
    return (value) => {
      if (value === null || value === undefined) return null;
      const wire = write(value);
      if (wire !== undefined) return wire;
      const message = `'${String(value).slice(0, 80)}' does not suit the type ${type}`;
      throw Object.assign(new Error(message), { $$field: field });
    };
  }

  return {
    call,
    callWithText: (raw, ...request) => resultOf(serve(stringify(request), raw)),
    date,
    writer,
    closed: (name, members) =>
      new Proxy(members, {
        get(target, key) {
          if (typeof key === 'symbol' || key in target || key === 'toJSON') return (target as Loose)[key];
          throw new Error(`${name}.${key} is not supported`);
        },
      }),
    list(items) {
      const methods: Globals = {
        size: () => items.length,
        isEmpty: () => items.length === 0,
        get(index: number) {
          if (!(index in items))
            throw new RangeError(`There is no item ${index} in a list of ${items.length}`);
          return items[index];
        },
        add: (...given: Loose[]) =>
          !!items.splice(given.length > 1 ? given[0] : items.length, 0, given.at(-1)),
        set: (index: number, item: Loose) => items.splice(index, 1, item)[0],
        remove(which: Loose) {
          const index = typeof which === 'number' ? which : items.indexOf(which);
          return index >= 0 && items.splice(index, 1)[0];
        },
        contains: (item: Loose) => items.includes(item),
        clear: () => void (items.length = 0),
        toArray: () => items.slice(),
        toString: () => `[${items.map(String).join(', ')}]`,
        iterator() {
          let next = 0;
          return { hasNext: () => next < items.length, next: () => items[next++] };
        },
      };
      for (const name in methods) Object.defineProperty(items, name, { value: methods[name] });
      return items;
    },
    reader(type) {
      const read = readers[layoutName(type)];
      return read ? (wire) => (wire === null ? null : read(wire)) : (wire) => wire;
    },
    thrown(line, value) {
      thrownAt = line;
      return value;
    },
    fault(error) {
      const isError = error instanceof Error;
      const message = isError && error.name === 'Error' ? error.message : String(error);
      return {
        message,
        stack: (isError && error.stack) || '',
        thrownAt: isError ? 0 : thrownAt,
        field: error?.$$field,
      };
    },
    tick() {
      if (++ticks % 500 === 0) call('tick');
      return true;
    },
  };
}
