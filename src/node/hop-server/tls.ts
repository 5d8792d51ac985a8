import { messageOf, UserError } from '$lib/data/errors';
import { revealPassword } from '$lib/model/password';
import { readFileSync } from 'node:fs';
import type { SecureContextOptions } from 'node:tls';
import { UsageError } from '../command-line';
import type { ConfigFile } from './config-file';
import type { ServerOptions } from './options';

const JKS_MARK = 0xfeedfeed;

export function loadTls(options: ServerOptions, file: ConfigFile): SecureContextOptions | undefined {
  const [cert, key] = [options.last('tls-cert'), options.last('tls-key')];
  if (cert && key) return { cert: read(cert), key: read(key) };
  if (cert || key) throw new UsageError('Give both --tls-cert and --tls-key.');
  const keyStore = file('hop-server/sslConfig/keyStore');
  if (!keyStore && /^(y|true)$/i.test(file('hop-server/sslMode')))
    throw new UserError(
      'sslMode is on, but there is no certificate. Give sslConfig/keyStore, or --tls-cert and --tls-key.',
    );
  if (!keyStore) return undefined;
  const pfx = read(keyStore);
  if (pfx.length >= 4 && pfx.readUInt32BE() === JKS_MARK) {
    throw new UserError(
      `The keyStore ${keyStore} is in Java's own format. Convert it: keytool -importkeystore -srckeystore ${keyStore} -destkeystore hop.p12 -deststoretype PKCS12`,
    );
  }
  return { pfx, passphrase: revealPassword(file('hop-server/sslConfig/keyStorePassword')) };
}

function read(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new UserError(`Cannot read ${path}, which TLS needs: ${messageOf(error)}`);
  }
}
