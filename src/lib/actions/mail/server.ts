// The mail server: set in the action, or in a mail server connection.
import { UserError } from '$lib/data/errors';
import type { MailServer } from '$lib/engine/mail';
import type { PlanningContext } from '$lib/engine/plugin/action';
import { resolveSettings, wholeNumber } from '$lib/engine/resolve-settings';
import { revealPassword } from '$lib/model/password';
import { checkSettings } from '$lib/model/settings/check';
import { readJsonSettings } from '$lib/model/settings/json';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';

export const CONNECTION_TYPE = 'MailServerConnection';

const shared = {
  host: text('serverHost', { label: 'Host', variables: true }),
  port: text('serverPort', { label: 'Port', help: 'Blank is 25, or 465 for SSL.', variables: true }),
  logsIn: flag('useAuthentication', { label: 'Log in', initial: true }),
  isSecure: flag('useSecureAuthentication', { label: 'Encrypt the connection', initial: true }),
  user: text('username', { label: 'User', variables: true, when: { logsIn: true } }),
  password: text('password', {
    label: 'Password',
    help: 'Anyone with the file can read it. A ${VARIABLE} keeps it out.',
    role: 'secret',
    variables: true,
    when: { logsIn: true },
  }),
  security: text('secureConnectionType', {
    label: 'Encryption',
    help: 'TLS is STARTTLS, usually on port 587. SSL is encrypted from the start.',
    initial: 'TLS',
    suggestions: ['TLS', 'TLS 1.2', 'SSL'],
    variables: true,
    when: { isSecure: true },
  }),
  trustedHosts: text('trustedHosts', {
    label: 'Trusted hosts',
    help: 'Parted by spaces, or *. Their certificates may be self-signed.',
    variables: true,
    advanced: true,
    when: { isSecure: true },
  }),
  checksIdentity: flag('checkServerIdentity', {
    label: "Check the name in a trusted host's certificate",
    help: 'That of any other host is always checked.',
    initial: true,
    advanced: true,
    when: { isSecure: true },
  }),
  isToken: flag('useXOAuth2', {
    label: 'The password is an OAuth 2 token',
    advanced: true,
    when: { logsIn: true },
  }),
};

export const connectionSettings = {
  protocol: text('protocol', { label: 'Protocol', initial: 'SMTP', suggestions: ['SMTP', 'IMAP', 'POP3'] }),
  ...shared,
  usesProxy: flag('useProxy', { label: 'Use a proxy', advanced: true, unsupported: 'mail is sent directly' }),
};

/** They apply only while the action names no connection. */
function inAction<S extends (typeof shared)[keyof typeof shared]>(setting: S, key: string): S {
  return { ...setting, key, initial: setting.absent, when: { ...setting.when, connection: '' } };
}

export const serverSettings = {
  connection: text('connectionName', {
    label: 'Mail server connection',
    help: 'Leave it blank to set the server here.',
    role: 'metadata',
    of: CONNECTION_TYPE,
    variables: true,
  }),
  host: inAction(shared.host, 'server'),
  port: inAction(shared.port, 'port'),
  logsIn: inAction(shared.logsIn, 'use_auth'),
  isSecure: inAction(shared.isSecure, 'use_secure_auth'),
  user: inAction(shared.user, 'auth_user'),
  password: inAction(shared.password, 'auth_password'),
  security: { ...inAction(shared.security, 'secureconnectiontype'), initial: 'TLS' },
  trustedHosts: inAction(shared.trustedHosts, 'trusted_hosts'),
  checksIdentity: inAction(shared.checksIdentity, 'check_server_identity'),
  isToken: inAction(shared.isToken, 'usexoauth2'),
};

type Context = PlanningContext<SettingsOf<typeof serverSettings>>;

export async function mailServerOf(context: Context): Promise<MailServer> {
  const settings = context.settings.connection ? await loadConnection(context) : context.settings;
  const host = settings.host.trim();
  if (!host) throw new UserError('No mail server is set.');
  const port = settings.port.trim() ? wholeNumber(settings.port, 'Port') : undefined;
  if (port !== undefined && (port < 1 || port > 65_535)) throw new UserError(`'Port' cannot be ${port}.`);
  const isTrusted = settings.trustedHosts
    .split(/\s+/)
    .some((name) => ['*', host.toLowerCase()].includes(name.toLowerCase()));
  return {
    host,
    port,
    security: !settings.isSecure ? 'none' : /^TLS/i.test(settings.security) ? 'starttls' : 'tls',
    checksIssuer: !isTrusted,
    checksName: !isTrusted || settings.checksIdentity,
    login: settings.logsIn
      ? { user: settings.user, secret: revealPassword(settings.password), isToken: settings.isToken }
      : undefined,
  };
}

async function loadConnection({
  settings,
  metadata,
  variables,
}: Context): Promise<SettingsOf<typeof shared>> {
  const name = settings.connection;
  const stored = await metadata.load(CONNECTION_TYPE, name);
  if (!stored) throw new UserError(`There is no mail server connection called '${name}'.`);
  const values = readJsonSettings(connectionSettings, stored);
  const [problem] = checkSettings(connectionSettings, values);
  if (problem) throw new UserError(`In the mail server connection '${name}': ${problem}`);
  if (!/^(smtp)?$/i.test(values.protocol))
    throw new UserError(
      `The mail server connection '${name}' is for ${values.protocol}, and sending takes SMTP.`,
    );
  return resolveSettings(connectionSettings, values, variables);
}
