// Import this file on first use.
import { messageOf, UserError } from '$lib/data/errors';
import type { Mail, MailServer } from '$lib/engine/mail';
import { Readable } from 'node:stream';
import { checkServerIdentity, type TLSSocket } from 'node:tls';
import MailComposer from 'nodemailer/lib/mail-composer';
import SMTPConnection, {
  type SMTPConnectionAuth,
  type SMTPConnectionSendInfo,
} from 'nodemailer/lib/smtp-connection';
import XOAuth2 from 'nodemailer/lib/xoauth2';

export async function sendMail(mail: Mail, signal: AbortSignal): Promise<void> {
  const { host, security, checksIssuer, checksName, login } = mail.server;
  const port = mail.server.port ?? (security === 'tls' ? 465 : 25);
  const connection = new SMTPConnection({
    host,
    port,
    secure: security === 'tls',
    requireTLS: security === 'starttls',
    ignoreTLS: security === 'none',
    tls: { rejectUnauthorized: checksIssuer },
  });
  const broken = new Promise<never>((_, reject) => {
    connection.on('error', reject).on('end', () => reject(new Error('the connection was closed')));
    signal.addEventListener('abort', () => reject(signal.reason));
  });
  const step = <T>(start: (done: (error?: Error | null, value?: T) => void) => void): Promise<T> =>
    Promise.race([
      broken,
      new Promise<T>((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value!)))),
    ]);
  try {
    signal.throwIfAborted();
    await step((done) => connection.connect(done));
    // Node compares the name only where it checks the issuer too.
    if (security !== 'none' && checksName && !checksIssuer) {
      const mismatch = checkServerIdentity(host, (connection._socket as TLSSocket).getPeerCertificate());
      if (mismatch) throw mismatch;
    }
    if (login) await step((done) => connection.login(credentialsOf(login), done));
    const envelope = { from: mail.from.address, to: [...mail.to, ...mail.cc, ...mail.bcc] };
    const { rejected } = await step<SMTPConnectionSendInfo>((done) =>
      connection.send(envelope, compose(mail), done),
    );
    if (rejected.length > 0)
      throw new Error(`it refused ${rejected.join(', ')}, and took the mail for the others`);
    connection.quit();
  } catch (error) {
    // A server may repeat what it was sent.
    const reason = login?.secret ? messageOf(error).replaceAll(login.secret, '********') : messageOf(error);
    throw new UserError(`Cannot send mail through ${host}:${port}: ${reason.replace(/\.?\s*$/, '.')}`);
  } finally {
    broken.catch(() => {});
    connection.close();
  }
}

function credentialsOf({ user, secret, isToken }: NonNullable<MailServer['login']>): SMTPConnectionAuth {
  if (!isToken) return { user, pass: secret };
  return { type: 'OAUTH2', method: 'XOAUTH2', user, oauth2: new XOAuth2({ user, accessToken: secret }) };
}

function compose({ from, to, cc, replyTo, subject, headers, body, attachments }: Mail): Readable {
  const listed = (addresses: readonly string[]) => addresses.map((address) => ({ name: '', address }));
  const contentType = `text/${body.isHtml ? 'html' : 'plain'}; charset=${body.charset}`;
  return new MailComposer({
    from,
    to: listed(to),
    cc: listed(cc),
    replyTo: listed(replyTo),
    subject,
    headers: { ...headers },
    alternatives: [{ contentType, content: Buffer.from(body.bytes), contentTransferEncoding: 'base64' }],
    attachments: attachments.map(({ name, content, contentId }) => ({
      filename: name,
      cid: contentId,
      content: Readable.from(content, { objectMode: false }),
    })),
    disableFileAccess: true,
    disableUrlAccess: true,
  })
    .compile()
    .createReadStream();
}
