import { findField, isNumeric, type Field } from '$lib/data/field';

type Line = Readonly<Record<'name' | 'calculation' | 'a' | 'b' | 'c', string>>;

const ARITHMETIC = /^(ADD3?|SUBTRACT|MULTIPLY|DIVIDE|REMAINDER|SQUARE|COMBINATION_\d|PERCENT_\d)$/;

export function calculatorCaveats(lines: readonly Line[], known: readonly Field[]): string[] {
  return lines.flatMap(({ name, calculation, a, b, c }) => {
    const types = [a, b, c]
      .flatMap((operand) => known[findField(known, operand)]?.type ?? [])
      .filter(isNumeric);
    if (calculation === 'ADD_DAYS') return `'${name}' is null where the date is. Hop fails there.`;
    if (!ARITHMETIC.test(calculation)) return [];
    if (types.includes('BigNumber'))
      return `'${name}' keeps all its digits. Hop keeps only as many as the BigNumber operands have.`;
    const isNarrowed = types[0] === 'Integer' && types.includes('Number');
    return isNarrowed
      ? `'${name}' is worked out with the decimals of its operands. Hop rounds them to A's type, Integer, first.`
      : [];
  });
}
