// A message to send, and the server to send it through.

export interface MailServer {
  readonly host: string;
  /** Absent for the usual one. */
  readonly port?: number;
  /** `tls` is encrypted from the first byte, and `starttls` before the login. */
  readonly security: 'none' | 'starttls' | 'tls';
  /** Whether the certificate must be from a known authority. */
  readonly checksIssuer: boolean;
  /** Whether the certificate must be for `host`. */
  readonly checksName: boolean;
  /** With `isToken` the secret is an OAuth 2 access token. */
  readonly login?: { readonly user: string; readonly secret: string; readonly isToken: boolean };
}

export interface Attachment {
  readonly name: string;
  readonly content: AsyncIterable<Uint8Array>;
  /** For an image that the HTML shows. */
  readonly contentId?: string;
}

export interface Mail {
  readonly server: MailServer;
  readonly from: { readonly name: string; readonly address: string };
  readonly to: readonly string[];
  readonly cc: readonly string[];
  readonly bcc: readonly string[];
  readonly replyTo: readonly string[];
  readonly subject: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: { readonly bytes: Uint8Array; readonly charset: string; readonly isHtml: boolean };
  readonly attachments: readonly Attachment[];
}
