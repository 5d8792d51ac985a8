import { UserError } from '$lib/data/errors';
import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import {
  accessSettings,
  answerFields,
  answerSettings,
  pairTable,
  trustSettings,
  urlSettings,
  variableText,
} from '$lib/formats/web/settings';
import { withInjectionKeys } from '$lib/model/settings/common';
import {
  choice,
  flag,
  integer,
  table,
  text,
  type SettingsOf,
  type TableSetting,
  type TextSetting,
} from '$lib/model/settings/setting';
import { Webhook } from 'lucide';
import { challengeFlag, REST_CONNECTION_TYPE } from './rest-connection';

export const MEDIA_TYPES = {
  'TEXT PLAIN': 'text/plain',
  JSON: 'application/json',
  XML: 'application/xml',
  'TEXT XML': 'text/xml',
  'FORM URLENCODED': 'application/x-www-form-urlencoded',
  'OCTET STREAM': 'application/octet-stream',
  XHTML: 'application/xhtml+xml',
  'ATOM XML': 'application/atom+xml',
  'SVG XML': 'application/svg+xml',
};

const READING = ['GET', 'HEAD', 'OPTIONS'];
const METHODS = [...READING, 'POST', 'PUT', 'PATCH', 'DELETE'];
const ELEMENTS = ['field', 'name'] as const;
const advanced = true;
const unconnected = { when: { connection: '' } };

function retryList(
  key: string,
  label: string,
  help: string,
  column: TextSetting,
  values: string[],
): TableSetting<{ value: TextSetting }> {
  return {
    ...table(key, { label, help, advanced, columns: { value: column } }),
    initial: values.map((value) => ({ value })),
  };
}

const settings = withInjectionKeys(
  {
    connection: variableText('connection_name', 'REST connection', {
      role: 'metadata',
      of: REST_CONNECTION_TYPE,
      help: 'Optional. It gives the start of the URL, the login, the proxy and the time-outs.',
    }),
    ...urlSettings,
    methodInField: flag('dynamicMethod', { label: 'Take the method from a field', advanced }),
    method: variableText('method', 'Method', {
      initial: 'GET',
      suggestions: METHODS,
      required: true,
      when: { methodInField: false },
    }),
    methodField: variableText('methodFieldName', 'Method field', {
      role: 'input-field',
      required: true,
      advanced,
      when: { methodInField: true },
    }),
    mediaType: choice('applicationType', {
      label: 'Media type',
      help: 'For the Accept and Content-Type headers.',
      options: MEDIA_TYPES,
    }),
    requestField: variableText('bodyField', 'Body field', {
      role: 'input-field',
      help: 'Not sent with GET, HEAD or OPTIONS.',
    }),
    query: pairTable('parameters/parameter', 'Query parameters', ELEMENTS, [
      'PARAMETER_FIELD',
      'PARAMETER_NAME',
    ]),
    headers: pairTable('headers/header', 'Headers', ELEMENTS, ['HEADER_FIELD_FIELD', 'HEADER_FIELD_NAME']),
    ...answerSettings,
    isBinary: flag('result/binary', { label: 'Keep the answer as bytes', advanced }),
    pages: flag('paginationEnabled', { label: 'Fetch all pages', help: 'The REST connection says how.' }),
    mostPages: integer('maxPagesLoops', {
      label: 'Most pages for a row',
      help: '0 means 256.',
      initial: 256,
      when: { pages: true },
    }),
    splitPath: text('resultSplitPath', {
      label: 'A row for each match of',
      help: 'A JSONPath such as $.results[*], or an XPath. Left empty, each page is a row.',
      when: { pages: true },
    }),
    streams: flag('streamingEnabled', {
      label: 'The answer is a stream of records',
      help: 'Each becomes a row as it arrives.',
      advanced,
    }),
    streamFormat: choice('streamingFormat', {
      label: 'Records',
      options: { NDJSON: 'A line each', SSE: 'Server-sent events' },
      advanced,
      when: { streams: true },
    }),
    eventField: variableText('streamingEventNameField', "New field for the event's name", {
      role: 'new-field',
      advanced,
      when: { streams: true },
    }),
    eventIdField: variableText('streamingEventIdField', "New field for the event's id", {
      role: 'new-field',
      advanced,
      when: { streams: true },
    }),
    ...accessSettings('readTimeout', unconnected),
    waitsForChallenge: { ...challengeFlag, ...unconnected },
    ...trustSettings(unconnected),
    retryTimes: integer('retryTimes', { label: 'Retries', advanced }),
    retryDelay: integer('retryDelayMs', {
      label: 'Wait before the first retry (ms)',
      help: 'It doubles each time. A longer Retry-After from the server goes before it.',
      absent: 200,
      advanced,
    }),
    retryStatuses: retryList(
      'retryStatusCodes/retryStatusCode',
      'Statuses to retry',
      'A row that still gets one after its last retry is rejected.',
      variableText('', 'Status', { injectionKey: 'RETRY_STATUS_CODE' }),
      ['429', '502', '503', '504'],
    ),
    retryMethods: retryList(
      'retryMethods/retryMethod',
      'Methods to retry',
      'List only those that do no harm twice.',
      variableText('', 'Method', { injectionKey: 'RETRY_METHOD', suggestions: METHODS }),
      ['GET'],
    ),
    matrix: pairTable(
      'matrixParameters/matrixParameter',
      'Matrix parameters',
      ELEMENTS,
      ['MATRIX_PARAMETER_FIELD', 'MATRIX_PARAMETER_NAME'],
      advanced,
    ),
  },
  {
    connection: 'CONNECTION_NAME',
    url: 'URL',
    urlInField: 'URL_IN_FIELD',
    urlField: 'URL_IN_FIELD',
    method: 'METHOD',
    methodInField: 'DYMAMIC_METHOD',
    methodField: 'METHOD_FIELD_NAME',
    mediaType: 'APPLICATION_TYPE',
    requestField: 'BODY_FIELD',
    bodyField: 'RESULT_FIELD_NAME',
    statusField: 'RESULT_CODE',
    timeField: 'RESPONSE_TIME',
    headersField: 'RESPONSE_HEADER',
    isBinary: 'RESULT_BINARY',
    pages: 'PAGINATION_ENABLED',
    mostPages: 'MAX_PAGES_LOOPS',
    splitPath: 'RESULT_SPLIT_PATH',
    streams: 'STREAMING_ENABLED',
    streamFormat: 'STREAMING_FORMAT',
    eventField: 'STREAMING_EVENT_NAME_FIELD',
    eventIdField: 'STREAMING_EVENT_ID_FIELD',
    user: 'HTTP_LOGIN',
    password: 'HTTP_PASSWORD',
    connectTimeout: 'CONNECTION_TIMEOUT',
    readTimeout: 'READ_TIMEOUT',
    proxyHost: 'PROXY_HOST',
    proxyPort: 'PROXY_PORT',
    waitsForChallenge: 'NON_PREEMPTIVE_BASIC_AUTH',
    ignoresCertificates: 'IGNORE_SSL',
    trustStore: 'TRUSTSTORE_FILE',
    trustPassword: 'TRUSTSTORE_PASSWORD',
    retryTimes: 'RETRY_TIMES',
    retryDelay: 'RETRY_DELAY_MS',
  },
);
export type RestSettings = SettingsOf<typeof settings>;

export const restClient = defineTransform({
  type: 'Rest',
  name: 'REST client',
  category: 'Utility',
  tags: ['web', 'api', 'http', 'url', 'paging', 'oauth'],
  icon: Webhook,
  help: 'Calls a web API for each row, and adds the answer, whatever its status. It can fetch page after page, or read a stream.',
  settings,
  writes: true,
  writesWith: ({ methodInField, method }) => methodInField || !READING.includes(method.toUpperCase()),
  errorHop: true,
  fields({ settings, input }) {
    const { urlInField, urlField, methodInField, methodField, requestField, streams, pages, isBinary } =
      settings;
    for (const name of [urlInField && urlField, methodInField && methodField, requestField])
      if (name) requireField(input, name);
    for (const { field } of [...settings.query, ...settings.headers, ...settings.matrix])
      requireField(input, field);
    if (streams && (pages || isBinary))
      throw new UserError(
        `A stream of records does not go with '${pages ? 'Fetch all pages' : 'Keep the answer as bytes'}'.`,
      );
    if (pages && isBinary && settings.splitPath)
      throw new UserError('An answer that is kept as bytes cannot be split into rows.');
    const events = streams ? [settings.eventField, settings.eventIdField].filter(Boolean) : [];
    return appendFields(
      answerFields(input, settings, isBinary),
      ...events.map((name) => makeField(name, 'String')),
    );
  },
  async filesRead({ settings, metadata, variables }) {
    const stored = settings.connection
      ? await metadata.load(REST_CONNECTION_TYPE, settings.connection)
      : undefined;
    return [stored?.trustStoreFile, stored?.keyStoreFile].flatMap((path) =>
      path ? variables.resolve(String(path)) : [],
    );
  },
  run: async (context) => (await import('./rest-run')).callRest(context),
});
