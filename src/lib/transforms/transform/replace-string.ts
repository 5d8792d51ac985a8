import { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import type { BytesColumn, Column } from '$lib/data/column';
import { UserError, ValueError, type ReportProblem } from '$lib/data/errors';
import { appendFields, makeField, requireField } from '$lib/data/field';
import { JavaRegex, quoteRegex } from '$lib/data/java-regex';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Replace } from 'lucide';
import { changeColumns, computeColumn, requireText, textChangeColumns, textsOf } from '../field-changes';
import { bytesReplacer } from '../text/replace-bytes';

const columns = {
  source: textChangeColumns.source,
  search: text('replace_string', { label: 'Search for', variables: true, injectionKey: 'REPLACE_STRING' }),
  replacement: text('replace_by_string', {
    label: 'Replace with',
    help: '$0 is the text that was found, and $1 or ${name} a group of the expression. A backslash is plain text.',
    variables: true,
    when: { removes: false },
    injectionKey: 'REPLACE_BY',
  }),
  isRegex: flag('use_regex', {
    label: 'Regex',
    help: "Searches for a regular expression, in Java's syntax.",
    injectionKey: 'USE_REGEX',
  }),
  matchesCase: flag('case_sensitive', { label: 'Match case', injectionKey: 'CASE_SENSITIVE' }),
  wholeWord: flag('whole_word', { label: 'Whole word', injectionKey: 'REPLACE_WHOLE_WORD' }),
  result: textChangeColumns.result,
  replacementField: text('replace_field_by_string', {
    label: 'Replace with field',
    help: "Comes before 'Replace with'. Where it is null, nothing is replaced.",
    role: 'input-field',
    when: { removes: false },
    advanced: true,
    injectionKey: 'REPLACE_WITH_FIELD',
  }),
  removes: flag('set_empty_string', {
    label: 'Remove',
    help: 'Replaces with nothing, whatever else is set.',
    advanced: true,
    injectionKey: 'EMPTY_STRING',
  }),
  unicode: flag('is_unicode', {
    label: 'Unicode',
    help: 'Letters beyond A to Z then have a case too, and count for \\w and for whole words.',
    advanced: true,
    injectionKey: 'IS_UNICODE',
  }),
};

type Line = SettingsOf<typeof columns>;

export const replaceString = defineTransform({
  type: 'ReplaceString',
  name: 'Replace in string',
  category: 'Transform',
  tags: ['text', 'search', 'find', 'substitute', 'regex', 'regular expression', 'clean'],
  icon: Replace,
  help: 'Replaces each occurrence of a text or a regular expression.',
  settings: {
    lines: table('fields/field', {
      label: 'Replacements',
      help: 'Lines apply from top to bottom, so a line sees what those above it changed in place.',
      columns,
      rowForField: (field) => ({ source: field.name }),
    }),
  },
  errorHop: true,
  fields({ settings, input }) {
    for (const line of settings.lines) {
      requireText(input, line.source);
      if (usesField(line)) requireField(input, line.replacementField);
      // A variable may be known only to the run.
      if (!line.search.includes('${')) regexOf(line);
    }
    const added = settings.lines.filter(({ result }) => result !== '');
    return appendFields(input, ...added.map(({ result }) => makeField(result, 'String')));
  },
  run(context) {
    const { fields } = context.input;
    const changes = context.settings.lines.map((line) => {
      const source = requireField(fields, line.source);
      const other = usesField(line) ? requireField(fields, line.replacementField) : undefined;
      const replace = compile(line);
      return {
        target: line.result === '' ? source : undefined,
        compute(incoming: Batch, report: ReportProblem, current: readonly Column[]) {
          const batch = new Batch(fields, current, incoming.length, report);
          return replace(
            textsOf(batch, source),
            other === undefined ? undefined : textsOf(batch, other, report),
            report,
          );
        },
      };
    });
    return changeColumns(context, changes, 'ReplaceString001');
  },
});

function usesField({ removes, replacementField }: Line): boolean {
  return !removes && replacementField !== '';
}

function regexOf({ search, isRegex, wholeWord, matchesCase, unicode }: Line): JavaRegex {
  const pattern = isRegex ? search : quoteRegex(search);
  // As in Hop, the edges of the word bind more tightly than a | in the expression.
  return new JavaRegex(
    wholeWord ? `\\b${pattern}\\b` : pattern,
    `${matchesCase ? '' : 'i'}${unicode ? 'U' : ''}`,
  );
}

/** In Java's syntax. Hop takes $0 as the match in a plain search too, and crashes on any $ that is quoted here. */
function asTemplate(replacement: string, { isRegex }: Line): string {
  return replacement.replace(isRegex ? /\\|\$(?!\d|\{\w+\})/g : /\\|\$(?!0)/g, '\\$&');
}

function compile(
  line: Line,
): (texts: BytesColumn, replacements: BytesColumn | undefined, report: ReportProblem) => Column {
  const { search, isRegex, wholeWord, matchesCase, unicode } = line;
  const constant = line.removes ? '' : line.replacement;
  const isPlain = search !== '' && !isRegex && !wholeWord && (matchesCase || !unicode);
  if (isPlain && !usesField(line) && !constant.includes('$0'))
    return bytesReplacer(search, constant, !matchesCase);
  const regex = regexOf(line);
  const constantTemplate = asTemplate(constant, line);
  return (texts, replacements, report) =>
    computeColumn('String', texts.length, line.source, report, (row) => {
      const text = textAt(texts, row);
      const own = replacements && textAt(replacements, row);
      if (text === null || own === null) return text;
      try {
        return regex.replaceAll(text, own === undefined ? constantTemplate : asTemplate(own, line));
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        throw new ValueError(`'${own ?? constant}' names a group that the expression does not have`);
      }
    });
}
