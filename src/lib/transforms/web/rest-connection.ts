// A REST connection, as its JSON has it.
import {
  NOT_IN_BROWSER,
  proxySettings,
  secretText,
  timeoutSettings,
  trustSettings,
  variableText,
} from '$lib/formats/web/settings';
import { choice, flag, integer, text, type SettingsOf } from '$lib/model/settings/setting';

export const REST_CONNECTION_TYPE = 'restconnection';

const advanced = true;
const [basic, apiKey, oauth] = ['Basic', 'API Key', 'OAuth 2'].map((login) => ({ when: { login } }));
const CURSORS = ['CURSOR', 'BODY_CURSOR', 'HEADER_CURSOR'];
const sized = { when: { paging: ['OFFSET_LIMIT', 'BODY_CURSOR', 'HEADER_CURSOR'] } };

export const challengeFlag = flag('non_preemptive_basic_auth', {
  label: 'Log in only when the server asks',
  advanced,
});

export const restConnectionSettings = {
  baseUrl: variableText('base_url', 'Base URL', { wide: true }),
  testUrl: variableText('test_url', 'Test URL', { help: 'For the Test button. The base URL if left empty.' }),
  login: choice('auth_type', {
    label: 'Authentication',
    options: {
      'No Auth': 'None',
      Basic: 'Basic',
      Bearer: 'Bearer token',
      'API Key': 'API key',
      'OAuth 2': 'OAuth 2',
    },
    initial: 'No Auth',
    // Before there was a choice, there was only the header.
    absent: 'API Key',
  }),
  user: variableText('username', 'User', basic),
  password: secretText('password', 'Password', basic),
  waitsForChallenge: { ...challengeFlag, ...basic },
  token: secretText('bearer_token', 'Token', { when: { login: 'Bearer' } }),
  header: variableText('auth_header_name', 'Header', apiKey),
  prefix: variableText('auth_header_prefix', 'Prefix', apiKey),
  key: secretText('auth_header_value', 'Key', apiKey),
  tokenUrl: variableText('oauth2_token_url', 'Token URL', { required: true, ...oauth }),
  grant: choice('oauth2_grant', {
    label: 'Grant',
    options: { CLIENT_CREDENTIALS: 'Client credentials', REFRESH_TOKEN: 'Refresh token' },
    ...oauth,
  }),
  clientId: variableText('oauth2_client_id', 'Client id', oauth),
  clientSecret: secretText('oauth2_client_secret', 'Client secret', oauth),
  refreshToken: secretText('oauth2_refresh_token', 'Refresh token', {
    when: { ...oauth.when, grant: 'REFRESH_TOKEN' },
  }),
  scope: variableText('oauth2_scope', 'Scope', oauth),
  hasSecretInBody: flag('oauth2_credentials_in_body', {
    label: 'Send the client secret in the body',
    advanced,
    ...oauth,
  }),
  paging: choice('pagination_type', {
    label: 'Paging',
    help: 'For a REST client that has paging turned on.',
    options: {
      NONE: 'None',
      LINK_HEADER: 'Next URL in the Link header',
      BODY_NEXT_URL: 'Next URL in the answer',
      OFFSET_LIMIT: 'Offset and limit',
      PAGE_NUMBER: 'Page number',
      CURSOR: 'Cursor in the query',
      BODY_CURSOR: 'Cursor in the body',
      HEADER_CURSOR: 'Cursor in a header',
    },
  }),
  pageName: variableText('page_param_name', 'Name of the page or cursor', {
    help: 'page or cursor if left empty.',
    when: { paging: ['PAGE_NUMBER', ...CURSORS] },
  }),
  offsetName: variableText('offset_param_name', 'Name of the offset', {
    help: 'offset if left empty.',
    when: { paging: 'OFFSET_LIMIT' },
  }),
  limitName: variableText('limit_param_name', 'Name of the page size', {
    help: 'limit if left empty.',
    ...sized,
  }),
  pageSize: integer('default_limit', { label: 'Page size', help: '0 means 100.', ...sized }),
  cursorJsonPath: variableText('cursor_json_path', 'JSONPath of the next cursor', {
    when: { paging: CURSORS },
  }),
  cursorXPath: variableText('cursor_x_path', 'XPath of the next cursor', { when: { paging: CURSORS } }),
  nextJsonPath: variableText('next_page_url_json_path', 'JSONPath of the next URL', {
    when: { paging: 'BODY_NEXT_URL' },
  }),
  nextXPath: variableText('next_page_url_x_path', 'XPath of the next URL', {
    when: { paging: 'BODY_NEXT_URL' },
  }),
  ...timeoutSettings('connect_timeout', 'read_timeout'),
  ...proxySettings('proxy_host', 'proxy_port'),
  proxyScheme: variableText('proxy_scheme', 'Proxy scheme', { suggestions: ['http', 'https'], advanced }),
  proxyBypass: variableText('non_proxy_hosts', 'Hosts with no proxy', {
    help: 'Such as localhost|*.example.com',
    advanced,
  }),
  proxyUser: variableText('proxy_username', 'Proxy user', { advanced }),
  proxyPassword: secretText('proxy_password', 'Proxy password', { advanced }),
  ...trustSettings(),
  keyStore: variableText('keyStoreFile', 'Key store', {
    role: 'file',
    help: `A JKS or PKCS12 file with the client's certificate. ${NOT_IN_BROWSER}`,
    advanced,
  }),
  keyStorePassword: secretText('keyStorePassword', 'Password of the key store', { advanced }),
  keyPassword: secretText('keyPassword', 'Password of the key', {
    help: "For JKS, where it is not the store's.",
    advanced,
  }),
  alias: variableText('certificateAlias', 'Name of the key', {
    help: 'The first one if left empty.',
    advanced,
  }),
  keyStoreType: text('keyStoreType', { label: 'Type of the key store', hidden: true }),
};

export type RestConnection = SettingsOf<typeof restConnectionSettings>;
