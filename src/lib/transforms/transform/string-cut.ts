import { BytesBuilder } from '$lib/data/bytes-builder';
import { textAt } from '$lib/data/cells';
import { isNullIn, type BytesColumn } from '$lib/data/column';
import { appendFields, makeField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { wholeOr } from '$lib/engine/resolve-settings';
import { table, text } from '$lib/model/settings/setting';
import { Scissors } from 'lucide';
import { changeColumns, requireText, textChangeColumns, textsOf, type ColumnChange } from '../field-changes';

const NEW_FIELD_LENGTH = 100;

export const stringCut = defineTransform({
  type: 'StringCut',
  name: 'Strings cut',
  category: 'Transform',
  tags: ['text', 'substring', 'left', 'right', 'mid', 'slice'],
  icon: Scissors,
  help: 'Keeps the part of a text between two positions.',
  settings: {
    cuts: table('fields/field', {
      label: 'Fields',
      help: 'From 0 to 3 keeps the first three characters, and from 0 to -3 the last three. A start past the end gives null.',
      columns: {
        source: textChangeColumns.source,
        from: text('cut_from', { label: 'From', initial: '0', variables: true, injectionKey: 'CUT_FROM' }),
        to: text('cut_to', { label: 'To', variables: true, injectionKey: 'CUT_TO' }),
        result: textChangeColumns.result,
      },
      rowForField: (field) => ({ source: field.name }),
    }),
  },
  errorHop: true,
  fields({ settings, input }) {
    for (const { source } of settings.cuts) requireText(input, source);
    const added = settings.cuts.filter(({ result }) => result !== '');
    return appendFields(
      input,
      ...added.map(({ result }) => makeField(result, 'String', { length: NEW_FIELD_LENGTH })),
    );
  },
  run(context) {
    const changes = context.settings.cuts.map(({ source, result, from, to }): ColumnChange => {
      const index = requireText(context.input.fields, source);
      return {
        target: result === '' ? index : undefined,
        compute: (batch) =>
          cutColumn(textsOf(batch, index), Number(wholeOr(from, 0n)), Number(wholeOr(to, 0n))),
      };
    });
    return changeColumns(context, changes);
  },
});

function cutColumn(texts: BytesColumn, from: number, to: number): BytesColumn {
  const fromStart = from >= 0 && to >= 0 && from + to > 0;
  if (!fromStart && !(from <= 0 && to < 0)) return texts;
  const [near, far] = [Math.abs(from), Math.abs(to)];
  const { values, offsets, length, validity } = texts;
  const out = new BytesBuilder(length);
  for (let row = 0; row < length; row++) {
    const first = offsets[row];
    let bits = 0;
    for (let at = first; at < offsets[row + 1]; at++) bits |= values[at];
    // Positions count UTF-16 units, which only in ASCII are bytes.
    const decoded = bits < 0x80 ? null : textAt(texts, row);
    const size = decoded?.length ?? offsets[row + 1] - first;
    if (isNullIn(validity, row) || (size > 0 && (near > far || near > size))) {
      out.pushNull();
      continue;
    }
    const start = fromStart ? Math.min(near, size) : Math.max(0, size - far);
    const end = fromStart ? Math.min(far, size) : Math.max(0, size - near);
    if (decoded === null) out.pushBytes(values, first + start, first + end);
    else out.pushText(decoded.slice(start, end).replace(/\p{Surrogate}/gu, '?'));
  }
  return out.finish();
}
