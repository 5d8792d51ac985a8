// The types that File metadata reports. They follow Hop's guess, which is bolder than that of Get fields.
import { textParser } from '$lib/data/convert';
import { ValueError } from '$lib/data/errors';
import { makeField, type Field } from '$lib/data/field';

interface Candidate {
  readonly field: Field;
  /** Java's parsers are lax about widths and about what follows. */
  readonly shape: RegExp;
}

const NUMBER_LENGTH = 15;

const DAYS = ['yyyy/MM/dd', 'MM/dd/yyyy', 'MM-dd-yyyy', 'yyyy-MM-dd', 'dd/MM/yyyy', 'dd-MM-yyyy'];
const DATE_MASKS = [
  ...DAYS.flatMap((day) => [day, `${day} HH:mm:ss`, `${day} HH:mm:ss.SSS`]),
  ...['MM/dd/yy', 'MM-dd-yy', 'yyyyMMdd', 'yyyyMMddHHmmss', "yyyy-MM-dd'T'HH:mm:ss.SSSXXX"],
];

function dateCandidate(mask: string): Candidate {
  const hasGaps = /\W/.test(mask);
  const shape = mask.replace(/'T'|\.|([A-Za-z])\1*/g, (part) => {
    const fixed = { "'T'": 'T', '.': '\\.', XXX: '(Z|[+-][\\d:]+)' }[part];
    return fixed ?? (hasGaps && /^(MM|dd|HH)$/.test(part) ? '\\d\\d?' : `\\d{${part.length}}`);
  });
  return { field: makeField('', 'Date', { mask, trim: 'both' }), shape: new RegExp(`^ *${shape} *$`) };
}

function numberCandidate(type: 'Integer' | 'Number', mask: string, shape: RegExp, decimal = '.'): Candidate {
  const precision = type === 'Integer' ? 0 : mask === '#.#' ? 1 : -1;
  const grouping = decimal === '.' ? ',' : '.';
  return { field: makeField('', type, { mask, length: NUMBER_LENGTH, precision, decimal, grouping }), shape };
}

const CANDIDATES: readonly Candidate[] = [
  { field: makeField('', 'Boolean'), shape: /^(y|n|true|false)$/i },
  ...DATE_MASKS.map(dateCandidate),
  numberCandidate('Integer', '#', /^-?\d{1,18}$/),
  numberCandidate('Integer', ' #', /^ *-?\d{1,18} *$/),
  numberCandidate('Number', '#.#', /^ *-?(\d+|\d*\.\d+) *$/),
  numberCandidate('Number', '#.#', /^ *-?(\d+|\d*,\d+) *$/, ','),
  numberCandidate('Number', '#,##0.00', /^ *-?\d[\d,]*(\.\d+)? *$/),
  numberCandidate('Number', '#,##0.00', /^ *-?\d[\d.]*(,\d+)? *$/, ','),
];

function fits({ field, shape }: Candidate, value: string): boolean {
  if (!shape.test(value)) return false;
  if (field.type !== 'Date') return true;
  try {
    return textParser(field)(value) !== null;
  } catch (error) {
    if (error instanceof ValueError) return false;
    throw error;
  }
}

export class ColumnType {
  private candidates = CANDIDATES;
  private longest = 0;

  see(value: string): void {
    this.longest = Math.max(this.longest, value.length);
    if (value !== '' && !this.candidates.every((candidate) => fits(candidate, value)))
      this.candidates = this.candidates.filter((candidate) => fits(candidate, value));
  }

  get field(): Field {
    return this.candidates[0]?.field ?? makeField('', 'String', { length: this.longest });
  }

  /** Whether the value would not pass for one of the column's. */
  isUnlike(value: string): boolean {
    return value !== '' && !this.candidates.some((candidate) => fits(candidate, value));
  }
}
