import { emptyCondition } from '$lib/data/condition';

export function constant(type, text, details = {}) {
  return { name: 'constant', type, text, length: -1, precision: -1, isNull: false, mask: '', ...details };
}

/** `right` is a field's name or a constant. */
export function comparison(leftField, name, right, details = {}) {
  const side = typeof right === 'string' ? { rightField: right } : { constant: right ?? null };
  return { ...emptyCondition(), leftField, function: name, ...side, ...details };
}

export function group(children, details = {}) {
  return { ...emptyCondition(), children, ...details };
}
