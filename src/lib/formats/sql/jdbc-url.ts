import { isEmbedded, type Product } from '$lib/engine/database/link';

export interface Address {
  readonly product: Product;
  readonly host: string;
  readonly port: string;
  readonly database: string;
  readonly options: Readonly<Record<string, string>>;
}

const SCHEMES: Readonly<Record<string, Product>> = {
  postgresql: 'postgres',
  pglite: 'pglite',
  mysql: 'mysql',
  mariadb: 'mysql',
  sqlserver: 'sqlserver',
  'jtds:sqlserver': 'sqlserver',
  sqlite: 'sqlite',
  duckdb: 'duckdb',
};

const SERVER = /^(?:\/\/(\[[^\]]*\]|[^/:\\]*)(?:\\([^/:]*))?(?::([^/]*))?\/?)?(.*)$/s;
// SQL Server puts a value that holds a semicolon in braces.
const PROPERTY = /([^=;]+)=\s*(?:\{((?:[^}]|\}\})*)\}|([^;]*))/g;

/** A refusal never repeats the URL, which may hold a password. */
export function readJdbcUrl(url: string, refuse: (reason: string) => never): Address {
  const [, scheme = '', rest = ''] = /^jdbc:((?:jtds:)?[\w-]+):(.*)$/is.exec(url) ?? [];
  if (!scheme) refuse("has a URL that does not begin with 'jdbc:' and a type");
  const product = Object.hasOwn(SCHEMES, scheme.toLowerCase()) && SCHEMES[scheme.toLowerCase()];
  if (!product) return refuse(`is for ${scheme}, which Sluice does not support`);
  const hasProperties = product === 'sqlserver' || product === 'duckdb';
  const [place, tail = ''] = rest.split(hasProperties ? /;(.*)/s : /\?(.*)/s);
  const pairs = hasProperties
    ? Array.from(tail.matchAll(PROPERTY), ([, key, braced, plain]) => [
        key,
        braced?.replaceAll('}}', '}') ?? plain,
      ])
    : [...new URLSearchParams(tail)];
  const options = Object.fromEntries(pairs.map(([key, value]) => [key.trim().toLowerCase(), value]));
  if (isEmbedded({ product }))
    return { product, host: '', port: '', database: place === ':memory:' ? '' : place, options };
  if (/^\/\/[^/]*,/.test(place)) refuse('names several hosts, and Sluice takes one');
  const [, host = '', instancename, port = '', database] = SERVER.exec(place)!;
  const { databasename, database: named, servername, portnumber, ...others } = options;
  return {
    product,
    host: servername ?? host.replace(/^\[|\]$/g, ''),
    port: portnumber ?? port,
    database: databasename ?? named ?? new URLSearchParams(`d=${database.replaceAll('&', '%26')}`).get('d')!,
    options: instancename ? { ...others, instancename } : others,
  };
}
