import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import {
  answerFields,
  answerSettings,
  pairTable,
  plainClientSettings,
  urlSettings,
  variableText,
} from '$lib/formats/web/settings';
import { flag, table, type SettingsOf } from '$lib/model/settings/setting';
import { CloudUpload } from 'lucide';

const query = pairTable('lookup/query', 'Query parameters', ['name', 'parameter']);

const settings = {
  ...urlSettings,
  contentType: variableText('contentType', 'Content type', {
    help: 'A Content-Type header among the parameters goes before it.',
    absent: 'text/xml',
    suggestions: ['application/json', 'application/x-www-form-urlencoded', 'text/plain', 'text/xml'],
  }),
  entityField: variableText('requestEntity', 'Body field', {
    role: 'input-field',
    help: 'Body parameters take its place, unless the request is multipart.',
  }),
  postsFile: flag('postafile', {
    label: 'The body field names a file to send',
    help: 'It goes as the part "file" of a multipart request.',
  }),
  isMultipart: flag('multipartupload', { label: 'Send a multipart request' }),
  parameters: table('lookup/arg', {
    label: 'Body and header parameters',
    columns: { ...query.columns, isHeader: flag('header', { label: 'Header' }) },
    rowForField: query.rowForField,
  }),
  query,
  ...answerSettings,
  ...plainClientSettings,
};
export type HttpPostSettings = SettingsOf<typeof settings>;

export const httpPost = defineTransform({
  type: 'HttpPost',
  name: 'HTTP post',
  category: 'Output',
  tags: ['web', 'url', 'form', 'upload', 'send'],
  icon: CloudUpload,
  help: 'Posts a form, a text or a file for each row, and adds the answer. Of the statuses, only 401 rejects the row.',
  settings,
  writes: true,
  errorHop: true,
  caveats: ({ query }) =>
    query.length > 0
      ? ['Hop drops the query parameters, or sends them in place of the body. Sluice puts them in the URL.']
      : [],
  fields({ settings, input }) {
    if (settings.urlInField) requireField(input, settings.urlField);
    if (settings.entityField || settings.postsFile) requireField(input, settings.entityField);
    for (const { field } of [...settings.query, ...settings.parameters]) requireField(input, field);
    return answerFields(input, settings);
  },
  run: async (context) => (await import('./http-run')).postRows(context),
});
