import { UserError } from '$lib/data/errors';
import { revealPassword } from '$lib/model/password';
import { isLoopback } from '$lib/remote/server-address';
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';

const DEFAULT = 'cluster';
const PASSWORD_FILE = 'pwd/hop.pwd';
const REQUIRED_ROLE = 'default';

export interface Login {
  readonly user: string;
  readonly password: string;
  readonly isGenerated?: boolean;
}

/** The given login, else those in Hop's password file, else the default one, which is for loopback only. */
export function chooseLogins(user: string, password: string, host: string): Login[] {
  if (revealPassword(password)) return [{ user: user || DEFAULT, password: revealPassword(password) }];
  if (existsSync(PASSWORD_FILE)) return parsePasswordFile(readFileSync(PASSWORD_FILE, 'utf8'));
  if (isLoopback(host)) return [{ user: user || DEFAULT, password: DEFAULT }];
  return [{ user: user || DEFAULT, password: randomBytes(16).toString('hex'), isGenerated: true }];
}

/** Lines of `user: password,role`. */
export function parsePasswordFile(text: string): Login[] {
  const logins = text.split(/\r?\n/).flatMap((line): Login[] => {
    const [, user, rest] = /^\s*([^#!\s:=]+)\s*[:=]\s*(.*)$/.exec(line) ?? [];
    const [password, ...roles] = (rest ?? '').split(',').map((part) => part.trim());
    if (!password || !roles.includes(REQUIRED_ROLE)) return [];
    if (/^(MD5|MD|CRYPT):/.test(password))
      throw new UserError(
        `${PASSWORD_FILE} has a hashed password for ${user}. Only plain and OBF: ones are supported.`,
      );
    return [
      { user, password: password.startsWith('OBF:') ? deobfuscate(password.slice('OBF:'.length)) : password },
    ];
  });
  if (logins.length === 0)
    throw new UserError(`${PASSWORD_FILE} has no line of the form 'user: password,${REQUIRED_ROLE}'.`);
  return logins;
}

/** Jetty's form: four digits in base 36 for each byte, after a U where the byte is not ASCII. */
function deobfuscate(digits: string): string {
  const bytes = [...digits.matchAll(/(U?)(.{4})/g)].map(([, isWide, group]) => {
    const number = parseInt(group, 36);
    return isWide ? number >> 8 : ((number >> 8) + (number & 255) - 254) / 2;
  });
  return Buffer.from(bytes).toString();
}
