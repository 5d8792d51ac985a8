// All that a plain script can call or apply. Nothing here gives an object, other than a list of primitives.
import type { Loose } from '$lib/formats/script/guest/bridge';
import { regexOf } from '$lib/formats/script/java-strings';
import { idleBridge } from '$lib/formats/script/program';
import { numberHelpers, textHelpers } from './guest/helpers';

export type Value = () => Loose;

const LONGEST = 16_384;

export function giveUp(): never {
  throw new Error('This needs the sandbox.');
}

function methods(owner: Loose, names: string): Map<string, (...values: Loose[]) => Loose> {
  return new Map(names.split(' ').map((name) => [name, owner[name]]));
}

export const TEXT_METHODS = methods(
  String.prototype,
  'charAt charCodeAt concat endsWith includes indexOf lastIndexOf match padEnd padStart replace replaceAll search slice split ' +
    'startsWith substr substring toLowerCase toString toUpperCase trim trimEnd trimStart',
).set('equals', function (this: string, other: Loose) {
  return other !== null && this === String(other);
});
export const NUMBER_METHODS = methods(Number.prototype, 'toFixed');
export const LIST_METHODS = methods(Array.prototype, 'includes indexOf join slice');
export const MATH = methods(Math, 'abs ceil floor max min round sign sqrt trunc');
export const FUNCTIONS = methods(
  { ...textHelpers(idleBridge), ...numberHelpers(idleBridge), parseInt, parseFloat, isNaN, String, Number },
  'trim ltrim rtrim upper lower lpad rpad substr indexOf initCap getDigitsOnly removeDigits removeCRLF isEmpty abs ceil floor ' +
    'trunc decode isNum parseInt parseFloat isNaN String Number',
).set('replace', (text, pattern, replacement, ...more) =>
  typeof text === 'string' && more.length === 0 && replacement !== undefined
    ? regexOf(`${pattern}`).replaceAll(text, `${replacement}`)
    : text === null && more.length === 0 && replacement !== undefined
      ? null
      : giveUp(),
);
export const CONSTANTS = new Map(
  Object.entries({
    undefined,
    NaN,
    CONTINUE_PIPELINE: 0,
    SKIP_PIPELINE: 1,
    ABORT_PIPELINE: -1,
    ERROR_PIPELINE: -2,
  }),
);

export const limited = (value: Loose): Loose => (value?.length > LONGEST ? giveUp() : value);

export const BINARY: Readonly<Record<string, (a: Value, b: Value) => Value>> = {
  '+': (a, b) => () => limited(a() + b()),
  '-': (a, b) => () => a() - b(),
  '*': (a, b) => () => a() * b(),
  '/': (a, b) => () => a() / b(),
  '%': (a, b) => () => a() % b(),
  '<': (a, b) => () => a() < b(),
  '>': (a, b) => () => a() > b(),
  '<=': (a, b) => () => a() <= b(),
  '>=': (a, b) => () => a() >= b(),
  '==': (a, b) => () => a() == b(),
  '!=': (a, b) => () => a() != b(),
  '===': (a, b) => () => a() === b(),
  '!==': (a, b) => () => a() !== b(),
  '&&': (a, b) => () => a() && b(),
  '||': (a, b) => () => a() || b(),
  '??': (a, b) => () => a() ?? b(),
};
export const UNARY: Readonly<Record<string, (a: Value) => Value>> = {
  '!': (a) => () => !a(),
  '-': (a) => () => -a(),
  '+': (a) => () => +a(),
  typeof: (a) => () => typeof a(),
};
