import { buildColumn, textAt } from '$lib/data/cells';
import { appendFields, makeField, requireField } from '$lib/data/field';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text } from '$lib/model/settings/setting';
import { CreditCard } from 'lucide';
import { textsOf } from '../field-changes';
import { judgeCard } from './card-numbers';

const added = { role: 'new-field', variables: true } as const;

export const creditCardValidator = defineTransform({
  type: 'CreditCardValidator',
  name: 'Credit card validator',
  category: 'Validation',
  tags: ['luhn', 'check digit', 'visa', 'mastercard', 'payment'],
  icon: CreditCard,
  help: "Tests a card number's check digit, and names its issuer.",
  settings: {
    source: text('fieldname', { label: 'Card number field', role: 'input-field' }),
    result: text('resultfieldname', { ...added, label: 'Result field', initial: 'result', required: true }),
    issuerField: text('cardtype', {
      ...added,
      label: 'Issuer field',
      help: 'Null if the number is not valid, or its issuer unknown.',
      initial: 'card type',
    }),
    faultField: text('notvalidmsg', { ...added, label: 'Reason field', initial: 'not valid message' }),
    onlyDigits: flag('onlydigits', { label: 'Pass over all but the digits' }),
  },
  errorHop: true,
  fields({ settings, input }) {
    requireField(input, settings.source);
    const texts = [settings.issuerField, settings.faultField]
      .filter(Boolean)
      .map((name) => makeField(name, 'String'));
    return appendFields(input, makeField(settings.result, 'Boolean'), ...texts);
  },
  run(context) {
    const { settings, input, outputFields } = context;
    const source = requireField(input.fields, settings.source);
    return mapBatches(context, (batch, report) => {
      const { length } = batch;
      const texts = textsOf(batch, source, report);
      const verdicts = Array.from({ length }, (_, row) => {
        const number = textAt(texts, row) ?? '';
        return judgeCard(settings.onlyDigits ? number.replace(/\D/g, '') : number);
      });
      const columns = [buildColumn('Boolean', length, (row) => !verdicts[row].fault)];
      if (settings.issuerField)
        columns.push(buildColumn('String', length, (row) => verdicts[row].issuer ?? null));
      if (settings.faultField)
        columns.push(buildColumn('String', length, (row) => verdicts[row].fault ?? null));
      return batch.append(outputFields, ...columns);
    });
  },
});
