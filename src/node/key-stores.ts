// Java's key stores and trust stores, JKS or PKCS12, as Node's TLS options.
import { messageOf, UserError } from '$lib/data/errors';
import type { KeyStore, WebRoute } from '$lib/engine/web';
import forge from 'node-forge';
import { createHash, createPrivateKey, X509Certificate } from 'node:crypto';
import type { SecureContextOptions } from 'node:tls';

/** In DER. */
interface Contents {
  readonly keys: { alias: string; key(): Buffer; chain: Buffer[] }[];
  readonly certificates: Buffer[];
}

const JKS_MAGIC = 0xfeedfeed;
const JKS_KEY_ENTRY = 1;
const SHA1_BYTES = 20;

export function tlsOptions({
  trustStore,
  keyStore,
}: Pick<WebRoute, 'trustStore' | 'keyStore'>): SecureContextOptions {
  return {
    ...(trustStore && opened(trustStore, ({ certificates }) => ({ ca: certificates.map(pemOf) }))),
    ...(keyStore && opened(keyStore, (contents) => identityIn(contents, keyStore.alias))),
  };
}

function opened<T>(store: KeyStore, use: (contents: Contents) => T): T {
  const bytes = Buffer.from(store.bytes);
  try {
    return use(bytes.readUInt32BE() === JKS_MAGIC ? readJks(bytes, store) : readPkcs12(bytes, store));
  } catch (error) {
    throw new UserError(`Cannot open the store ${store.path}: ${messageOf(error).replace(/\.$/, '')}.`);
  }
}

function pemOf(certificate: Buffer): string {
  return new X509Certificate(certificate).toString();
}

function identityIn({ keys }: Contents, wanted = ''): SecureContextOptions {
  const entry = keys.find(({ alias }) => wanted === '' || alias.toLowerCase() === wanted.toLowerCase());
  if (!entry) throw new Error(wanted ? `it has no key named '${wanted}'` : 'it has no key');
  const key = createPrivateKey({ key: entry.key(), format: 'der', type: 'pkcs8' });
  const certificates = entry.chain.map((der) => new X509Certificate(der));
  const chain = certificates.filter((certificate) => certificate.checkPrivateKey(key)).slice(0, 1);
  for (const issued of chain)
    chain.push(...certificates.filter((issuer) => !chain.includes(issuer) && issued.checkIssued(issuer)));
  return { key: key.export({ format: 'pem', type: 'pkcs8' }), cert: chain.join('') };
}

function derOf(value: forge.asn1.Asn1): Buffer {
  return Buffer.from(forge.asn1.toDer(value).getBytes(), 'latin1');
}

function readPkcs12(bytes: Buffer, { password }: KeyStore): Contents {
  const { pki, pkcs12, asn1 } = forge;
  const store = pkcs12.pkcs12FromAsn1(asn1.fromDer(bytes.toString('latin1')), password);
  const bags = store.safeContents.flatMap(({ safeBags }) => safeBags);
  // The library parses only RSA's keys and certificates, and leaves others as they came.
  const certificates = bags
    .filter(({ type }) => type === pki.oids.certBag)
    .map((bag) => derOf(bag.cert ? pki.certificateToAsn1(bag.cert) : bag.asn1));
  const keys = bags
    .filter(({ type }) => type !== pki.oids.certBag)
    .map((bag) => ({
      alias: bag.attributes.friendlyName?.[0] ?? '',
      key: () => derOf(bag.key ? pki.wrapRsaPrivateKey(pki.privateKeyToAsn1(bag.key)) : bag.asn1),
      chain: certificates,
    }));
  return { keys, certificates };
}

function readJks(bytes: Buffer, { password, keyPassword }: KeyStore): Contents {
  let at = 8;
  const take = (count: number): Buffer => bytes.subarray(at, (at += count));
  const number = (): number => take(4).readUInt32BE();
  const name = (): string => take(take(2).readUInt16BE()).toString();
  const certificate = (): Buffer => {
    name();
    return take(number());
  };
  const contents: Contents = { keys: [], certificates: [] };
  for (let left = number(); left > 0; left--) {
    const [kind, alias] = [number(), name(), take(8)];
    const sealed = kind === JKS_KEY_ENTRY ? take(number()) : undefined;
    const chain = Array.from({ length: sealed ? number() : 1 }, certificate);
    if (sealed) contents.keys.push({ alias, chain, key: () => unsealed(sealed, keyPassword || password) });
    contents.certificates.push(chain[0]);
  }
  return contents;
}

/** JKS hides a key under a chain of SHA-1 digests of the password, between a salt and a check. */
function unsealed(sealed: Buffer, password: string): Buffer {
  const [, content] = forge.asn1.fromDer(sealed.toString('latin1')).value as forge.asn1.Asn1[];
  const data = Buffer.from(content.value as string, 'latin1');
  const secret = Buffer.from(password, 'utf16le').swap16();
  const digest = (bytes: Buffer): Buffer => createHash('sha1').update(secret).update(bytes).digest();
  const key = Buffer.from(data.subarray(SHA1_BYTES, -SHA1_BYTES));
  let pad: Buffer = data.subarray(0, SHA1_BYTES);
  for (let at = 0; at < key.length; at++) {
    if (at % SHA1_BYTES === 0) pad = digest(pad);
    key[at] ^= pad[at % SHA1_BYTES];
  }
  if (!digest(key).equals(data.subarray(-SHA1_BYTES))) throw new Error('the password of its key is wrong');
  return key;
}
