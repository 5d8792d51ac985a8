import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Phone } from 'lucide';
import { requireText } from '../field-changes';

const columns = {
  source: text('input', { label: 'Field', role: 'input-field' }),
  result: text('output', {
    label: 'New field',
    help: 'Leave it empty to change the field itself. What is no phone number then stays as it is.',
    role: 'new-field',
  }),
  format: choice('format', {
    label: 'Format',
    options: {
      E164: '+3221234567',
      INTERNATIONAL: '+32 2 123 45 67',
      NATIONAL: '02 123 45 67',
      RFC3966: 'tel:+32-2-123-45-67',
    },
  }),
  countryField: text('country', {
    label: 'Country field',
    help: 'Holds a code of two letters, for numbers that do not start with +.',
    role: 'input-field',
  }),
  country: text('defaultCountry', {
    label: 'Default country',
    help: 'Two letters, such as BE.',
    variables: true,
  }),
  kindField: text('numbertype', {
    label: 'Kind field',
    help: 'Gets MOBILE, FIXED_LINE and so on, or ERROR for what is no phone number.',
    role: 'new-field',
  }),
  validField: text('isvalidnumber', { label: 'Is valid field', role: 'new-field' }),
};

const settings = { lines: table('fields/field', { label: 'Fields', columns }) };

export type PhoneSettings = SettingsOf<typeof settings>;

export function changesInPlace({ source, result }: SettingsOf<typeof columns>): boolean {
  return result === '' || result === source;
}

export const phoneNumber = defineTransform({
  type: 'StandardizePhoneNumber',
  name: 'Standardize phone number',
  category: 'Validation',
  tags: ['telephone', 'mobile', 'e164', 'normalize', 'data quality'],
  icon: Phone,
  help: 'Writes phone numbers in one form, and tells whether they can exist.',
  settings,
  fields({ settings, input }) {
    const added = settings.lines.flatMap((line) => {
      (changesInPlace(line) ? requireText : requireField)(input, line.source);
      if (line.countryField) requireField(input, line.countryField);
      const { result, kindField, validField } = line;
      return [
        makeField(changesInPlace(line) ? '' : result, 'String'),
        makeField(kindField, 'String'),
        makeField(validField, 'Boolean'),
      ];
    });
    return appendFields(input, ...added.filter(({ name }) => name !== ''));
  },
  run: async (context) => (await import('./phone-number-run')).standardize(context),
});
