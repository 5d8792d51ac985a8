// What the writers of XML share.
import { UserError } from '$lib/data/errors';
import { valueType, withInjectionKeys } from '$lib/model/settings/common';
import { flag, integer, text } from '$lib/model/settings/setting';
import { valueColumns } from '../documents/document-settings';
import { fieldColumn } from '../documents/output-settings';

const NAME = /^[\p{L}_:][\p{L}\p{N}\p{M}_:.\xb7-]*$/u;

export function requireXmlName(name: string): string {
  if (NAME.test(name)) return name;
  throw new UserError(`'${name}' cannot be a name in XML. Use letters, digits and _, with no digit first.`);
}

const { mask, length, precision, currency, decimal, grouping } = valueColumns;

/** Each value is written by the type that it arrives with. */
export const formatColumns = {
  mask,
  type: valueType('type', { hidden: true }),
  length,
  precision,
  currency,
  decimal,
  grouping,
};

export const elementColumns = withInjectionKeys(
  {
    name: fieldColumn,
    element: text('element', { label: 'Name in XML', help: "The field's name if left empty." }),
    ...formatColumns,
  },
  {
    name: 'OUTPUT_FIELDNAME',
    element: 'OUTPUT_ELEMENTNAME',
    type: 'OUTPUT_TYPE',
    mask: 'OUTPUT_FORMAT',
    length: 'OUTPUT_LENGTH',
    precision: 'OUTPUT_PRECISION',
    currency: 'OUTPUT_CURRENCY',
    decimal: 'OUTPUT_DECIMAL',
    grouping: 'OUTPUT_GROUP',
  },
);

export function elementFor({ name }: { name: string }): { name: string; element: string } {
  const element = name.replace(/[^\p{L}\p{N}_.-]/gu, '_').replace(/^(?![\p{L}_])/u, '_');
  return { name, element: element === name ? '' : element };
}

export const splitSettings = {
  splitEvery: integer('file/splitevery', {
    label: 'Rows in each document',
    help: 'Starts a new, numbered one after so many rows. 0 writes one.',
    advanced: true,
    injectionKey: 'SPLIT_EVERY',
  }),
  zipped: flag('file/zipped', { label: 'Zip each file', advanced: true, injectionKey: 'ZIPPED' }),
};

/** The name of a split's file has its number, from 1. */
export function splitPart({ splitEvery }: { splitEvery: number }, filesBefore: number): string | undefined {
  return splitEvery > 0 ? `${filesBefore + 1}`.padStart(5, '0') : undefined;
}
