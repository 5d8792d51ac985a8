import { Decimal, NUMBERED_ROUNDINGS, roundsAway } from '$lib/data/decimal';
import { ValueError } from '$lib/data/errors';
import { isNumeric, type Field, type Rounding, type ValueType } from '$lib/data/field';
import { POWERS_OF_TEN } from '$lib/data/kernels/digits';
import { doublePlan, refuseType, valuePlan, type Calculation, type Plan } from './calculation';

/** Halves go upwards, so that -2.5 is -2. */
type Mode = Rounding | 'half_ceiling';

function numberedMode(number: number): Mode {
  const mode = number === -1 ? 'half_ceiling' : NUMBERED_ROUNDINGS[number];
  if (mode === undefined) throw new ValueError(`${number} is not a rounding mode. They run from -1 to 7.`);
  return mode;
}

function forSign(mode: Mode, negative: boolean): Rounding {
  return mode !== 'half_ceiling' ? mode : negative ? 'half_down' : 'half_up';
}

function roundDecimal(value: Decimal, places: number, mode: Mode): Decimal {
  return value.rescale(places, forSign(mode, value.sign < 0));
}

/** Rounds the decimal that the double stands for, so 1.005 is a tie. */
export function roundDouble(value: number, places: number, mode: Mode): number {
  if (!Number.isFinite(value)) return value;
  const rounding = forSign(mode, value < 0);
  const size = Math.abs(value);
  const unit = POWERS_OF_TEN[places];
  // Below this, each tie has a double of its own.
  if (!(size * unit < 1e14) || !rounding.startsWith('half')) {
    return roundDecimal(Decimal.fromNumber(value), places, rounding).toNumber();
  }
  let units = Math.floor(size * unit);
  if (roundsAway(rounding, value < 0, units % 2 === 1, size - (units + 0.5) / unit)) units++;
  return value < 0 ? 0 - units / unit : units / unit;
}

/** `choose` takes the whole numbers B and C. */
function roundingPlan(
  operands: readonly Field[],
  choose: (b: number, c: number) => readonly [places: number, Mode],
): Plan {
  const { type } = operands[0];
  if (!isNumeric(type)) refuseType(operands[0]);
  const others = operands.slice(1).map(() => 'Integer' as const);
  if (type === 'Number')
    return doublePlan(type, operands, [type, ...others], (a, b, c) => roundDouble(a, ...choose(b, c)));
  return valuePlan(type, operands, ['BigNumber', ...others], (a: Decimal, b: bigint, c: bigint) => {
    const rounded = roundDecimal(a, ...choose(Number(b), Number(c)));
    return type === 'Integer' ? rounded.toBigInt() : rounded;
  });
}

function rounding(
  label: string,
  arity: number,
  defaultType: ValueType,
  choose: (b: number, c: number) => readonly [number, Mode],
): Calculation {
  return { label, arity, defaultType, plan: (operands) => roundingPlan(operands, choose) };
}

function toWhole(label: string, mode: Mode, onDouble: (value: number) => number): Calculation {
  const general = rounding(label, 1, 'Integer', () => [0, mode]);
  return {
    ...general,
    plan: (operands, target) =>
      operands[0].type === 'Number'
        ? doublePlan('Number', operands, ['Number'], onDouble)
        : general.plan(operands, target),
  };
}

const MODES_HELP = '(0 up, 1 down, 2 ceiling, 3 floor, 4 half up, 5 half down, 6 half even)';

export const ROUNDING = {
  ROUND_1: toWhole('Round A, halves upwards', 'half_ceiling', (value) => Math.round(value) || 0),
  ROUND_2: rounding('Round A to B decimals, halves upwards', 2, 'Number', (b) => [b, 'half_ceiling']),
  ROUND_STD_1: rounding('Round A, halves away from zero', 1, 'Integer', () => [0, 'half_up']),
  ROUND_STD_2: rounding('Round A to B decimals, halves away from zero', 2, 'Number', (b) => [b, 'half_up']),
  ROUND_CUSTOM_1: rounding(`Round A by mode B ${MODES_HELP}`, 2, 'Number', (b) => [0, numberedMode(b)]),
  ROUND_CUSTOM_2: rounding('Round A to B decimals by mode C', 3, 'Number', (b, c) => [b, numberedMode(c)]),
  CEIL: toWhole('Round A upwards', 'ceiling', Math.ceil),
  FLOOR: toWhole('Round A downwards', 'floor', Math.floor),
} satisfies Record<string, Calculation>;
