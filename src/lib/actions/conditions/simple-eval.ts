import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { JavaRegex } from '$lib/data/java-regex';
import { compileDateMask } from '$lib/data/masks/date-mask';
import { parseDate } from '$lib/data/masks/date-parse';
import { defineAction, type ActionContext } from '$lib/engine/plugin/action';
import { shownValue } from '$lib/engine/variables';
import { choice, flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { Split } from 'lucide';
import { verdict } from '../outcomes';
import { rowTexts, singleRows } from '../result-rows';
import { isInOrder, listItems, ORDER_TESTS, rangeSettings, readNumber } from './ordering';

/** Java's, for en-US. */
const USUAL_DATE_MASK = 'M/d/yy, h:mm a';
const ordered = { type: ['number', 'datetime'] };

const settings = {
  source: choice('valuetype', {
    label: 'Look at',
    options: { field: 'A field of the first result row', variable: 'A variable' },
  }),
  field: text('fieldname', { label: 'Field', variables: true, when: { source: 'field' } }),
  variable: text('variablename', {
    label: 'Variable',
    help: 'NAME or ${NAME}.',
    when: { source: 'variable' },
  }),
  onlyIfSet: flag('successwhenvarset', {
    label: 'Only ask whether it is set',
    help: 'An empty value counts as set. The comparison is then not used.',
    when: { source: 'variable' },
  }),
  type: choice('fieldtype', {
    label: 'As',
    options: { string: 'Text', number: 'Number', datetime: 'Date', boolean: 'Boolean' },
  }),
  mask: text('mask', {
    label: 'Date format',
    role: 'date-or-number-mask',
    variables: true,
    when: { type: 'datetime' },
  }),
  textTest: choice('successcondition', {
    label: 'Succeed if it',
    options: {
      equal: 'Equals',
      different: 'Differs from',
      contains: 'Contains',
      notcontains: 'Does not contain',
      startswith: 'Starts with',
      notstatwith: 'Does not start with',
      endswith: 'Ends with',
      notendwith: 'Does not end with',
      regexp: 'Matches the regular expression',
      inlist: 'Is in the list',
      notinlist: 'Is not in the list',
    },
    when: { type: 'string' },
  }),
  test: choice('successnumbercondition', { label: 'Succeed if it', options: ORDER_TESTS, when: ordered }),
  truth: choice('successbooleancondition', {
    label: 'Succeed if it',
    help: 'Y, yes, true and 1 are true.',
    options: { true: 'Is true', false: 'Is false' },
    when: { type: 'boolean' },
  }),
  ...rangeSettings({ ...ordered, test: 'between' }),
  value: text('comparevalue', {
    label: 'Value',
    help: "Part a list with commas. 'Is between' does not use it.",
    variables: true,
    when: { type: ['string', ...ordered.type] },
  }),
};

type Settings = SettingsOf<typeof settings>;

export const simpleEval = defineAction({
  type: 'SIMPLE_EVAL',
  name: 'Simple evaluation',
  category: 'Conditions',
  tags: ['if', 'compare', 'variable', 'branch', 'test'],
  icon: Split,
  help: 'Succeeds if a variable, or a field of the first result row, meets a condition. Null is empty text.',
  settings,
  caveats: ({ type, test }) =>
    type === 'datetime' && test.endsWith('list') ? ['Hop never finds a date in a list. Sluice does.'] : [],
  async run(context) {
    const { source, onlyIfSet, variable, field } = context.settings;
    if (source === 'variable' && onlyIfSet) {
      const isSet = context.variables.get(bareName(variable)) !== undefined;
      return verdict(context, isSet, `${variable} is ${isSet ? 'set' : 'not set'}.`);
    }
    const [name, actual] =
      source === 'field' ? [field, fieldValue(context)] : [variable, variableValue(context)];
    const holds = meets(actual, context.settings);
    return verdict(context, holds, `${name} is '${shownValue(name, actual)}', so the condition is ${holds}.`);
  },
});

function bareName(written: string): string {
  if (written === '') throw new UserError('No variable is named.');
  return written.replace(/\$\{|\}|%%/g, '');
}

/** As in Hop, one that is not set stands for itself. */
function variableValue({ settings: { variable }, variables }: ActionContext<Settings>): string {
  return variables.resolve(/\$\{|%%|#\{/.test(variable) ? variable : `\${${bareName(variable)}}`);
}

function fieldValue({ settings, previous }: ActionContext<Settings>): string {
  const [row] = singleRows(previous);
  if (!row) throw new UserError(`There is no result row to take the field '${settings.field}' from.`);
  return rowTexts(row)[requireField(row.fields, settings.field)];
}

function meets(actual: string, settings: Settings): boolean {
  if (settings.type === 'string') return meetsAsText(actual, settings);
  if (settings.type === 'boolean') {
    if (actual === '') throw new UserError('An empty value is neither true nor false.');
    return /^(y|yes|true|1)$/i.test(actual) === (settings.truth === 'true');
  }
  const read = settings.type === 'number' ? readNumber : dateReader(settings.mask || USUAL_DATE_MASK);
  if (settings.test === 'between' && read(settings.least) >= read(settings.most))
    throw new UserError(`'From' (${settings.least}) must be less than 'To' (${settings.most}).`);
  return isInOrder(read(actual), settings, read);
}

function dateReader(pattern: string): (written: string) => number {
  const mask = compileDateMask(pattern, { lenientDate: true });
  return (written) => {
    const date = parseDate(written, mask) ?? parseDate(written.replaceAll('\u202f', ' '), mask);
    if (!date) throw new UserError(`'${written}' is not a date of the format ${pattern}.`);
    return date.instant;
  };
}

function meetsAsText(actual: string, { textTest, value }: Settings): boolean {
  switch (textTest) {
    case 'equal':
    case 'different':
      return (actual === value) === (textTest === 'equal');
    case 'contains':
    case 'notcontains':
      return actual.includes(value) === (textTest === 'contains');
    case 'startswith':
    case 'notstatwith':
      return actual.startsWith(value) === (textTest === 'startswith');
    case 'endswith':
    case 'notendwith':
      return actual.endsWith(value) === (textTest === 'endswith');
    case 'inlist':
    case 'notinlist':
      return listItems(value).includes(actual) === (textTest === 'inlist');
    case 'regexp':
      return new JavaRegex(value).matches(actual);
  }
}
