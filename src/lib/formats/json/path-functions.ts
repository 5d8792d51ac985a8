// The functions that may end a JSONPath.
import { isNumber, jsonDouble, PLAIN_STYLE, printJson, type Json } from './value';

/** Undefined where it does not apply to the value. */
type PathFunction = (value: Json, parameters: Json[]) => Json | undefined;

const itemsOf = (value: Json): Json[] => (Array.isArray(value) ? value : []);
const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);
const mean = (numbers: number[]): number => sum(numbers) / numbers.length;

function ofNumbers(reduce: (numbers: number[]) => number): PathFunction {
  return (value, parameters) => {
    const numbers = [...itemsOf(value), ...parameters.flat()].filter(isNumber).map(Number);
    return numbers.length > 0 ? jsonDouble(reduce(numbers)) : undefined;
  };
}

const length: PathFunction = (value) =>
  Array.isArray(value) ? value.length : value instanceof Map ? value.size : null;

export const PATH_FUNCTIONS: Readonly<Record<string, PathFunction>> = {
  length,
  size: length,
  sum: ofNumbers(sum),
  avg: ofNumbers(mean),
  min: ofNumbers((numbers) => numbers.reduce((a, b) => Math.min(a, b))),
  max: ofNumbers((numbers) => numbers.reduce((a, b) => Math.max(a, b))),
  stddev: ofNumbers((numbers) => Math.sqrt(mean(numbers.map((number) => number ** 2)) - mean(numbers) ** 2)),
  keys: (value) => (value instanceof Map ? [...value.keys()] : null),
  first: (value) => itemsOf(value)[0],
  last: (value) => itemsOf(value).at(-1),
  index: (value, [index]) => itemsOf(value).at(Number(index)),
  append: (value, parameters) => (Array.isArray(value) ? [...value, ...parameters] : value),
  concat: (value, parameters) =>
    [...itemsOf(value).filter((item) => typeof item === 'string'), ...parameters.flat()]
      .map((item) => (typeof item === 'string' ? item : printJson(item, PLAIN_STYLE)))
      .join(''),
};
