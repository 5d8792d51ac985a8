import { UserError } from './errors';

/** Hop's value types. Metadata files store a type as its number here, and pipelines as its name. */
export const TYPE_IDS = {
  None: 0,
  Number: 1,
  String: 2,
  Date: 3,
  Boolean: 4,
  Integer: 5,
  BigNumber: 6,
  Serializable: 7,
  Binary: 8,
  Timestamp: 9,
  'Internet Address': 10,
  JSON: 11,
  'Avro Record': 20,
  UUID: 32,
} as const;

export type ValueType = keyof typeof TYPE_IDS;
export const VALUE_TYPES = Object.keys(TYPE_IDS) as ValueType[];

export type Trim = 'none' | 'left' | 'right' | 'both';

export type Rounding =
  'up' | 'down' | 'ceiling' | 'floor' | 'half_up' | 'half_down' | 'half_even' | 'unnecessary';

/** A column's name and type, and how its values read and print as text. Plain data, so it crosses threads. */
export interface Field {
  readonly name: string;
  readonly type: ValueType;
  /** Negative when not set. */
  readonly length: number;
  /** Negative when not set. */
  readonly precision: number;
  /**
   * A `SimpleDateFormat` or `DecimalFormat` pattern. Absent means the type's default. Empty, as from a
   * setting left blank, does too, unless a number has a length: then it is padded with zeros, as in Hop.
   */
  readonly mask?: string;
  readonly decimal?: string;
  readonly grouping?: string;
  readonly currency?: string;
  readonly trim?: Trim;
  readonly rounding?: Rounding;
  readonly lenientDate?: boolean;
  readonly lenientNumber?: boolean;
  /** Java's spelling, such as `fr_FR`. */
  readonly locale?: string;
  readonly timeZone?: string;
  readonly encoding?: string;
  /** Sort rows sets these on its keys, and as in Hop later transforms compare by them. */
  readonly ignoreCase?: boolean;
  readonly collatorStrength?: number;
  readonly descending?: boolean;
  readonly comment?: string;
  /** The transform that made or last changed it. Only in a pipeline that asks, and empty where Hop has none. */
  readonly origin?: string;
}

export type FieldOptions = Partial<Omit<Field, 'name' | 'type'>>;

export function makeField(name: string, type: ValueType, options: FieldOptions = {}): Field {
  return { name, type, length: -1, precision: type === 'Integer' ? 0 : -1, ...options };
}

/** Reads a type's name in any case, or its number. Anything else is None, as in Hop. */
export function parseValueType(code: string | number): ValueType {
  const wanted = String(code).toLowerCase();
  return (
    VALUE_TYPES.find((type) => type.toLowerCase() === wanted || `${TYPE_IDS[type]}` === wanted) ?? 'None'
  );
}

export function isNumeric(type: ValueType): boolean {
  return type === 'Integer' || type === 'Number' || type === 'BigNumber';
}

export function isTemporal(type: ValueType): boolean {
  return type === 'Date' || type === 'Timestamp';
}

/** The position of a field, or -1. Hop ignores case in field names. */
export function findField(fields: readonly Field[], name: string): number {
  const exact = fields.findIndex((field) => field.name === name);
  if (exact >= 0) return exact;
  const wanted = name.toLowerCase();
  return fields.findIndex((field) => field.name.toLowerCase() === wanted);
}

export function requireField(fields: readonly Field[], name: string): number {
  const index = findField(fields, name);
  if (index < 0) throw new UnknownFieldError(name, fields);
  return index;
}

/** Adds fields at the end. A name that is taken gets `_1`, `_2` and so on, as in Hop. */
export function appendFields(fields: readonly Field[], ...added: readonly Field[]): Field[] {
  const all = [...fields];
  const taken = new Set(all.map((field) => field.name.toLowerCase()));
  for (const field of added) {
    let name = field.name;
    for (let suffix = 1; taken.has(name.toLowerCase()); suffix++) name = `${field.name}_${suffix}`;
    taken.add(name.toLowerCase());
    all.push(name === field.name ? field : { ...field, name });
  }
  return all;
}

const FIELDS_LISTED = 12;

export class UnknownFieldError extends UserError {
  constructor(
    readonly field: string,
    fields: readonly Field[],
  ) {
    const names = fields.slice(0, FIELDS_LISTED).map(({ name }) => name);
    if (fields.length > FIELDS_LISTED) names.push('…');
    const known = fields.length > 0 ? `The fields are: ${names.join(', ')}.` : 'No fields come in.';
    super(`${field ? `There is no field named '${field}'.` : 'A field must be chosen.'} ${known}`);
  }
}
