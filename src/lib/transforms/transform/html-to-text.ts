import { buildColumn, textAt } from '$lib/data/cells';
import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, text } from '$lib/model/settings/setting';
import { CodeXml } from 'lucide';
import { changeColumns, textsOf, type ColumnChange } from '../field-changes';

export const htmlToText = defineTransform({
  type: 'Html2Text',
  name: 'HTML to text',
  category: 'Transform',
  tags: ['strip tags', 'sanitize', 'clean', 'markup', 'web page'],
  icon: CodeXml,
  help: 'Takes the text out of HTML, or keeps just its harmless tags.',
  settings: {
    source: text('htmlField', { label: 'Field', role: 'input-field' }),
    result: text('outputField', {
      label: 'New field',
      role: 'new-field',
      absent: 'html2text_output',
      required: true,
    }),
    cleans: flag('cleanOnly', { label: 'Keep it as HTML, without unsafe tags' }),
    normalizes: flag('normalisedText', {
      label: 'Tidy the spaces',
      help: 'One space stands for any run of them, and between blocks.',
      when: { cleans: false },
    }),
    safelist: choice('safelistType', {
      label: 'Tags to keep',
      options: {
        none: 'None',
        simpleText: 'Bold, italic and underline',
        basic: 'Also links, lists and paragraphs',
        basicWithImages: 'Also images',
        relaxed: 'Also headings and tables',
      },
      absent: 'basic',
      when: { cleans: true },
    }),
    parallel: flag('parallelism', { label: 'Work in parallel', hidden: true }),
  },
  caveats: ({ cleans }) => [
    'Hop drops a row whose HTML is null or blank.',
    ...(cleans ? ["The spaces and line breaks between tags may differ from Hop's."] : []),
  ],
  fields({ settings, input }) {
    requireField(input, settings.source);
    return appendFields(input, makeField(settings.result, 'String'));
  },
  async run(context) {
    const { source, cleans, normalizes, safelist } = context.settings;
    const { tidyText, wholeText } = await import('$lib/formats/html/text');
    const { cleanHtml } = await import('$lib/formats/html/clean');
    const convert = cleans ? (html: string) => cleanHtml(html, safelist) : normalizes ? tidyText : wholeText;
    const index = requireField(context.input.fields, source);
    const compute: ColumnChange['compute'] = (batch, report) => {
      const texts = textsOf(batch, index, report);
      return buildColumn('String', batch.length, (row) => {
        const html = textAt(texts, row)?.trim();
        return html ? convert(html) : null;
      });
    };
    await changeColumns(context, [{ compute }]);
  },
});
