// What the drivers of database servers share.
import { messageOf } from '$lib/data/errors';
import { DatabaseError } from '$lib/engine/database/link';
import type { FileSystem } from '$lib/engine/host';
import { loadFile, readWholeFile } from '$lib/engine/whole-files';
import type { ConnectionOptions, SecureContextOptions } from 'node:tls';

/** Of the server's certificate: nothing, who issued it, or that and the host's name. */
export type TlsCheck = 'none' | 'issuer' | 'full';

/** Paths of PEM files. */
export interface TlsFiles {
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
  readonly passphrase?: string;
}

const USUAL_CONNECT_TIMEOUT = 15_000;

export async function tlsOptions(
  files: FileSystem,
  check: TlsCheck,
  paths: TlsFiles,
): Promise<ConnectionOptions> {
  const [ca, cert, key] = await Promise.all(
    [paths.ca, paths.cert, paths.key].map(
      (path) => path && loadFile(files, path, (bytes) => Buffer.from(bytes)),
    ),
  );
  return {
    ca,
    cert,
    key: key && !key.includes('-----BEGIN') ? asPem(key, !!paths.passphrase) : key,
    passphrase: paths.passphrase,
    rejectUnauthorized: check !== 'none',
    ...(check === 'issuer' && { checkServerIdentity: () => undefined }),
  };
}

/** JDBC wants its keys in DER. */
function asPem(der: Buffer, isEncrypted: boolean): string {
  const label = `${isEncrypted ? 'ENCRYPTED ' : ''}PRIVATE KEY`;
  return `-----BEGIN ${label}-----\n${der.toString('base64')}\n-----END ${label}-----\n`;
}

/** In milliseconds, from an option in units of so many. */
export function connectTimeout(option: string | undefined, unit: number): number {
  return option === undefined || isNaN(Number(option)) ? USUAL_CONNECT_TIMEOUT : Number(option) * unit;
}

/** Where a name has several addresses, Node's error has a reason for each and no message. */
export function reasonOf(error: unknown): string {
  return (
    messageOf(error instanceof AggregateError ? error.errors[0] : error) ||
    String((error as { code?: string }).code)
  );
}

export function lostConnection(reason: unknown): DatabaseError {
  return new DatabaseError(
    `The connection was lost (${reasonOf(reason)}), and what had not been committed was rolled back.`,
    true,
  );
}

/** For a Java trust store and key store, each a path and a password. */
export async function storeOptions(
  files: FileSystem,
  ...stores: readonly (readonly [path?: string, password?: string])[]
): Promise<SecureContextOptions> {
  const [trustStore, keyStore] = await Promise.all(
    stores.map(async ([path, password = '']) =>
      path ? { path, password, bytes: await readWholeFile(files, path) } : undefined,
    ),
  );
  return trustStore || keyStore ? (await import('../key-stores')).tlsOptions({ trustStore, keyStore }) : {};
}

export function isOn(option: string | undefined, usually = false): boolean {
  return option === undefined ? usually : /^(true|yes|)$/i.test(option);
}
