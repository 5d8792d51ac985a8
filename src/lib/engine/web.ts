// One request to a web server, as a host makes it. formats/web adds redirects, logins and retries.

export type Header = readonly [name: string, value: string];

/** The bytes of a Java key store or trust store. */
export interface KeyStore {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly password: string;
  readonly keyPassword?: string;
  readonly alias?: string;
}

/** How to reach servers. Times are in milliseconds, and 0 means no limit. */
export interface WebRoute {
  readonly connectTimeout: number;
  readonly readTimeout: number;
  readonly proxy?: {
    readonly url: string;
    readonly authorization?: string;
    /** Matches the names of the hosts that are reached directly. */
    readonly bypass?: RegExp;
  };
  readonly ignoresCertificates?: boolean;
  readonly trustStore?: KeyStore;
  readonly keyStore?: KeyStore;
}

export interface WebRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: readonly Header[];
  readonly body?: Uint8Array;
  readonly route: WebRoute;
  /** A host that follows redirects out of our sight must not follow them for this one. */
  readonly holdsSecrets?: boolean;
}

export interface WebResponse {
  readonly status: number;
  readonly headers: readonly Header[];
  /** Where the answer came from. */
  readonly url: string;
  /** The next piece of the body, or undefined at its end. */
  read(): Promise<Uint8Array | undefined>;
  /** Gives up the rest of the body. */
  close(): void;
}

/** A failure, of this or of `read`, is a `UserError` that gives the reason alone, with no address. */
export type SendRequest = (request: WebRequest, signal: AbortSignal) => Promise<WebResponse>;

export function headerOf(
  { headers }: { readonly headers: readonly Header[] },
  name: string,
): string | undefined {
  return headers.find(([own]) => own.toLowerCase() === name)?.[1];
}

/** For messages and logs: without the login and the query, which often hold secrets. */
export function shownUrl(url: string): string {
  return url.replace(/(?<=\/\/)[^/?#]*@/, '').replace(/[?;#].*/s, '');
}
