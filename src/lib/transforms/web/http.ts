import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import {
  answerFields,
  answerSettings,
  pairTable,
  plainClientSettings,
  urlSettings,
} from '$lib/formats/web/settings';
import { withInjectionKeys } from '$lib/model/settings/common';
import type { SettingsOf } from '$lib/model/settings/setting';
import { Globe } from 'lucide';

const ELEMENTS = ['name', 'parameter'] as const;

const settings = withInjectionKeys(
  {
    ...urlSettings,
    query: pairTable('lookup/arg', 'Query parameters', ELEMENTS, ['ARGUMENT_FIELD', 'ARGUMENT_PARAMETER']),
    headers: pairTable('lookup/header', 'Headers', ELEMENTS, ['HEADER_FIELD', 'HEADER_PARAMETER']),
    ...answerSettings,
    ...plainClientSettings,
  },
  {
    url: 'URL',
    urlInField: 'URL_IN_FIELD',
    urlField: 'URL_FIELD',
    bodyField: 'RESULT_FIELD_NAME',
    statusField: 'RESULT_CODE_FIELD_NAME',
    timeField: 'RESPONSE_TIME_FIELD_NAME',
    headersField: 'RESPONSE_HEADER_FIELD_NAME',
    encoding: 'ENCODING',
    user: 'HTTP_LOGIN',
    password: 'HTTP_PASSWORD',
    connectTimeout: 'CONNECTION_TIMEOUT',
    readTimeout: 'SOCKET_TIMEOUT',
    proxyHost: 'PROXY_HOST',
    proxyPort: 'PROXY_PORT',
    ignoresCertificates: 'IGNORE_SSL',
    idleTime: 'CLOSE_IDLE_CONNECTIONS_TIME',
  },
);
export type HttpSettings = SettingsOf<typeof settings>;

export const httpClient = defineTransform({
  type: 'Http',
  name: 'HTTP client',
  category: 'Utility',
  tags: ['web', 'url', 'get', 'fetch', 'lookup'],
  icon: Globe,
  help: 'Makes a GET request for each row, and adds the answer. Of the statuses, only 401 rejects the row.',
  settings,
  errorHop: true,
  fields({ settings, input }) {
    if (settings.urlInField) requireField(input, settings.urlField);
    for (const { field } of [...settings.query, ...settings.headers]) requireField(input, field);
    return answerFields(input, settings);
  },
  run: async (context) => (await import('./http-run')).getRows(context),
});
