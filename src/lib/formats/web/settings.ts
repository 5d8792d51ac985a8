// The settings that the web transforms, the HTTP action and REST connections share.
import { appendFields, makeField, type Field } from '$lib/data/field';
import {
  flag,
  table,
  text,
  type FlagSetting,
  type SettingInfo,
  type TableSetting,
  type TextSetting,
} from '$lib/model/settings/setting';

export const NOT_IN_BROWSER = 'Needs a server or hop-run.';

export function variableText(key: string, label: string, info: Partial<TextSetting> = {}): TextSetting {
  return text(key, { label, variables: true, ...info });
}

export function secretText(key: string, label: string, info: Partial<TextSetting> = {}): TextSetting {
  return variableText(key, label, {
    role: 'secret',
    help: 'Anyone with the file can read it. A ${VARIABLE} keeps it out.',
    ...info,
  });
}

export function trustsAnyFlag(key: string, info: Partial<SettingInfo> = {}): FlagSetting {
  return flag(key, {
    label: 'Trust any certificate',
    help: `For test servers only. ${NOT_IN_BROWSER}`,
    advanced: true,
    ...info,
  });
}

export function timeoutSettings(
  connectKey: string,
  readKey: string,
  info: Partial<TextSetting> = {},
): Record<'connectTimeout' | 'readTimeout', TextSetting> {
  const shared = { advanced: true, ...info };
  return {
    connectTimeout: variableText(connectKey, 'Connect time-out (ms)', {
      help: 'Empty or 0 is no limit.',
      ...shared,
    }),
    readTimeout: variableText(readKey, 'Read time-out (ms)', {
      help: 'The longest silence. Empty or 0 is no limit.',
      ...shared,
    }),
  };
}

export function proxySettings(
  hostKey: string,
  portKey: string,
  info: Partial<TextSetting> = {},
): Record<'proxyHost' | 'proxyPort', TextSetting> {
  return {
    proxyHost: variableText(hostKey, 'Proxy host', { help: NOT_IN_BROWSER, advanced: true, ...info }),
    proxyPort: variableText(portKey, 'Proxy port', { help: '8080 if left empty.', advanced: true, ...info }),
  };
}

export function trustSettings(
  info: Partial<SettingInfo> = {},
): { ignoresCertificates: FlagSetting } & Record<'trustStore' | 'trustPassword', TextSetting> {
  const shared = { advanced: true, ...info };
  return {
    ignoresCertificates: trustsAnyFlag('ignoreSsl', info),
    trustStore: variableText('trustStoreFile', 'Trust store', {
      role: 'file',
      help: `A JKS or PKCS12 file of the certificates to trust. ${NOT_IN_BROWSER}`,
      ...shared,
    }),
    trustPassword: secretText('trustStorePassword', 'Password of the trust store', shared),
  };
}

export const urlSettings = {
  urlInField: flag('urlInField', { label: 'Take the URL from a field' }),
  url: variableText('url', 'URL', { wide: true, when: { urlInField: false } }),
  urlField: variableText('urlField', 'URL field', {
    role: 'input-field',
    required: true,
    when: { urlInField: true },
  }),
};

export function accessSettings(
  readKey: string,
  info: Partial<SettingInfo> = {},
): Record<'user' | 'password' | 'connectTimeout' | 'readTimeout' | 'proxyHost' | 'proxyPort', TextSetting> {
  return {
    user: variableText('httpLogin', 'User', { help: 'For Basic authentication.', advanced: true, ...info }),
    password: secretText('httpPassword', 'Password', { advanced: true, ...info }),
    ...timeoutSettings('connectionTimeout', readKey, { initial: '10000', ...info }),
    ...proxySettings('proxyHost', 'proxyPort', info),
  };
}

/** What HTTP client and HTTP post have besides their tables. */
export const plainClientSettings = {
  encoding: variableText('encoding', 'Encoding', {
    role: 'encoding',
    help: 'Of what HTTP post sends, and of what HTTP client gets. Left empty, it is what the server says, or UTF-8.',
    initial: 'UTF-8',
    advanced: true,
  }),
  ...accessSettings('socketTimeout'),
  ignoresCertificates: trustsAnyFlag('ignoreSsl'),
  idleTime: text('closeIdleConnectionsTime', {
    label: 'Close idle connections after (ms)',
    initial: '-1',
    hidden: true,
  }),
};

export const answerSettings = {
  bodyField: variableText('result/name', 'New field for the answer', {
    role: 'new-field',
    initial: 'result',
  }),
  statusField: variableText('result/code', 'New field for the status code', { role: 'new-field' }),
  timeField: variableText('result/response_time', 'New field for the time taken (ms)', {
    role: 'new-field',
    advanced: true,
  }),
  headersField: variableText('result/response_header', 'New field for the headers', {
    role: 'new-field',
    help: 'As a JSON object.',
    advanced: true,
  }),
};

export type AnswerNames = Record<keyof typeof answerSettings, string>;

export function answerFields(input: readonly Field[], names: AnswerNames, isBinary = false): Field[] {
  const added = [
    isBinary ? makeField(names.bodyField, 'Binary', { precision: 0 }) : makeField(names.bodyField, 'String'),
    makeField(names.statusField, 'Integer'),
    makeField(names.timeField, 'Integer'),
    makeField(names.headersField, 'String'),
  ];
  return appendFields(input, ...added.filter(({ name }) => name !== ''));
}

/** A row's field, and the name under which its value is sent. */
export type Pair = Record<'field' | 'name', string>;

/** `elements` and `keys` are those of the field's column and of the name's. */
export function pairTable(
  key: string,
  label: string,
  elements: readonly [string, string],
  keys: readonly string[] = [],
  advanced = false,
): TableSetting<Record<keyof Pair, TextSetting>> {
  return table(key, {
    label,
    advanced,
    columns: {
      name: variableText(elements[1], 'Name', { injectionKey: keys[1] }),
      field: variableText(elements[0], 'Field with the value', {
        role: 'input-field',
        injectionKey: keys[0],
      }),
    },
    rowForField: ({ name }) => ({ name, field: name }),
  });
}
