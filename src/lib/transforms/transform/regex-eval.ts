import { Batch } from '$lib/data/batch';
import { buildColumn, textAt } from '$lib/data/cells';
import { UserError, type ReportProblem } from '$lib/data/errors';
import { appendFields, findField, makeField, requireField, type Field } from '$lib/data/field';
import { JavaRegex } from '$lib/data/java-regex';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import type { Variables } from '$lib/engine/variables';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Regex } from 'lucide';
import { textsOf } from '../field-changes';
import { pieceCaveats, pieceColumns, pieceField, readPieces } from '../text/pieces';

const advanced = true;

const settings = {
  source: text('matcher', { label: 'Field', role: 'input-field' }),
  result: text('resultfieldname', {
    label: 'Result field',
    help: 'True where it matches. Optional with groups.',
    role: 'new-field',
    initial: 'matches',
    variables: true,
  }),
  pattern: text('script', {
    label: 'Regular expression',
    help: "In Java's syntax. It must match all of the text, so put .* around it to search.",
    role: 'multiline',
  }),
  ignoresCase: flag('caseinsensitive', { label: 'Ignore case' }),
  captures: flag('allowcapturegroups', { label: 'Make fields from its groups' }),
  groups: table('fields/field', {
    label: 'A field for each group',
    columns: pieceColumns,
    when: { captures: true },
  }),
  replaces: flag('replacefields', {
    label: 'Overwrite fields of the same name',
    help: 'Such a field keeps its value where its group finds nothing.',
    initial: true,
    advanced,
  }),
  usesVariables: flag('usevar', { label: 'Replace variables in the expression', advanced }),
  unicodeCase: flag('unicode', { label: 'Ignore the case of letters beyond A to Z too', advanced }),
  dotAll: flag('dotall', { label: 'A dot matches line breaks too', advanced }),
  multiline: flag('multiline', { label: '^ and $ match at each line', advanced }),
  unixLines: flag('unix', { label: 'Only a line feed ends a line', advanced }),
  comments: flag('comment', { label: 'Pass over spaces and # comments', advanced }),
  canonical: flag('canoneq', {
    label: 'Take composed and decomposed letters as equal',
    help: 'Groups then give the composed form.',
    advanced,
  }),
};

type RegexSettings = SettingsOf<typeof settings>;

export const regexEval = defineTransform({
  type: 'RegexEval',
  name: 'Regex evaluation',
  category: 'Scripting',
  tags: ['regular expression', 'match', 'pattern', 'extract', 'capture', 'parse'],
  icon: Regex,
  help: 'Tests a text against a regular expression, and makes fields from its groups.',
  settings,
  errorHop: true,
  caveats: (settings) => pieceCaveats(groupsOf(settings)),
  fields({ settings, input, variables }) {
    requireField(input, settings.source);
    if (settings.result === '' && !settings.captures) throw new UserError('Name the result field.');
    if (!settings.usesVariables) regexOf(settings, variables);
    return layOut(settings, input).fields;
  },
  run(context) {
    const { settings, input, outputFields } = context;
    const source = requireField(input.fields, settings.source);
    const regex = regexOf(settings, context.variables);
    const { targets } = layOut(settings, input.fields);
    const resultAt = settings.result === '' ? undefined : targets.shift();
    return mapBatches(context, (batch, uncoded) => {
      const report: ReportProblem = (problem) => uncoded({ ...problem, code: 'REGEX001' });
      const texts = textsOf(batch, source, report);
      const matches = Array.from({ length: batch.length }, (_, row) => {
        const text = textAt(texts, row);
        return text === null ? undefined : regex.matchWhole(settings.canonical ? text.normalize() : text);
      });
      const stored = [...batch.stored];
      if (resultAt !== undefined)
        stored[resultAt] = buildColumn('Boolean', batch.length, (row) => !!matches[row]);
      groupsOf(settings).forEach((group, index) => {
        const target = targets[index];
        const old = target < input.fields.length && textsOf(batch, target, report);
        const textOf = (row: number): string | null | undefined =>
          matches[row]?.groups[index + 1] ??
          ((old && textAt(old, row)) || (matches[row] === undefined ? undefined : null));
        stored[target] = readPieces(group, outputFields[target], batch.length, textOf, report);
      });
      return new Batch(outputFields, stored, batch.length);
    });
  },
});

function groupsOf({ captures, groups }: RegexSettings): RegexSettings['groups'] {
  return captures ? groups : [];
}

function regexOf(settings: RegexSettings, variables: Variables): JavaRegex {
  const { pattern, captures, groups, ignoresCase, unicodeCase, dotAll, multiline, unixLines, comments } =
    settings;
  const flags = Object.entries({
    i: ignoresCase,
    u: unicodeCase,
    s: dotAll,
    m: multiline,
    d: unixLines,
    x: comments,
  });
  const resolved = settings.usesVariables ? variables.resolve(pattern) : pattern;
  const regex = new JavaRegex(
    settings.canonical ? resolved.normalize() : resolved,
    flags.map(([letter, isOn]) => (isOn ? letter : '')).join(''),
  );
  if (captures && regex.groupCount !== groups.length)
    throw new UserError(
      `The expression's groups number ${regex.groupCount}, and their fields ${groups.length}.`,
    );
  return regex;
}

/** The output fields, and the positions of the result, if there is one, and of the groups. */
function layOut(settings: RegexSettings, input: readonly Field[]): { fields: Field[]; targets: number[] } {
  const made = groupsOf(settings).map(pieceField);
  if (settings.result !== '') made.unshift(makeField(settings.result, 'Boolean'));
  let fields = [...input];
  const targets = made.map((field) => {
    const index = settings.replaces ? findField(input, field.name) : -1;
    fields =
      index < 0 ? appendFields(fields, field) : fields.with(index, { ...field, name: input[index].name });
    return index < 0 ? fields.length - 1 : index;
  });
  return { fields, targets };
}
