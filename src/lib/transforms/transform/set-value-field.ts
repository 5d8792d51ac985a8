import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table, text } from '$lib/model/settings/setting';
import { ClipboardPaste } from 'lucide';
import { changeColumns, type ColumnChange } from '../field-changes';

export const setValueField = defineTransform({
  type: 'SetValueField',
  name: 'Set field value',
  category: 'Transform',
  tags: ['overwrite', 'assign', 'copy field'],
  icon: ClipboardPaste,
  help: 'Overwrites a field with the value of another of the same type.',
  settings: {
    fields: table('fields/field', {
      label: 'Fields',
      help: 'Lines apply from top to bottom.',
      columns: {
        name: text('name', {
          label: 'Field',
          role: 'input-field',
          variables: true,
          injectionKey: 'FIELD_NAME',
        }),
        source: text('replaceby', {
          label: 'Takes the value of',
          role: 'input-field',
          variables: true,
          injectionKey: 'REPLACE_BY_FIELD_VALUE',
        }),
      },
      rowForField: ({ name }) => ({ name }),
    }),
  },
  errorHop: true,
  fields({ settings, input }) {
    for (const line of settings.fields) {
      const [to, from] = [line.name, line.source].map((name) => input[requireField(input, name)]);
      if (to.type !== from.type) {
        throw new UserError(
          `'${to.name}' is of type ${to.type}, and '${from.name}' of type ${from.type}. Convert one with Select values first.`,
        );
      }
    }
    return input;
  },
  run(context) {
    const changes = context.settings.fields.map((line): ColumnChange => {
      const [target, source] = [line.name, line.source].map((name) =>
        requireField(context.input.fields, name),
      );
      return {
        target,
        // Lazily read text is converted, so that it prints by its new field's format.
        compute: (batch, _, current) =>
          current[source] === batch.stored[source] ? batch.column(source) : current[source],
      };
    });
    return changeColumns(context, changes);
  },
});
