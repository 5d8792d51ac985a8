// The definitions that take a connection's place in the browser.
import { UserError } from '$lib/data/errors';
import type { Product } from '$lib/engine/database/link';
import { Variables } from '$lib/engine/variables';
import { readConnection } from '$lib/formats/sql/connection';
import { splitStatements } from '$lib/formats/sql/statements';
import { jsonObject, jsonText, type JsonObject } from '$lib/model/json-document';
import { SENT_INSTEAD } from '$lib/remote/parcel/metadata';

export const USUAL_ATTRIBUTES = { SUPPORTS_BOOLEAN_DATA_TYPE: 'Y', SUPPORTS_TIMESTAMP_DATA_TYPE: 'Y' };

const NAMING =
  /^(QUOTE_ALL_FIELDS|FORCE_IDENTIFIERS_.*|PRESERVE_RESERVED_WORD_CASE|SUPPORTS_.*|PREFERRED_SCHEMA_NAME)$/;
const SETS_READING = /^set\s+(session\s+)?(search_path|schema|time\s*zone)\b/i;

/** Hop's id of its type, and its settings. */
export function partsOf(stored: JsonObject | undefined): [type: string, own: JsonObject] {
  const [type = '', own] = Object.entries(jsonObject(stored?.rdbms))[0] ?? [];
  return [type, jsonObject(own)];
}

function urlOf(stored: JsonObject | undefined, variables: Variables): string {
  const [type, own] = partsOf(stored);
  const former = type === 'GENERIC' ? jsonObject(own.attributes).CUSTOM_URL : '';
  return variables.resolve(jsonText(own.manualUrl || former)).trim();
}

/** Undefined for one that Sluice lacks, or that a variable which is not set here decides. */
export function productOf(stored: JsonObject, variables: Variables): Product | undefined {
  try {
    const manualUrl = /^jdbc:(jtds:)?[\w-]+:/i.exec(urlOf(stored, variables))?.[0] ?? '';
    return readConnection({ rdbms: { [partsOf(stored)[0]]: { manualUrl } } }, new Variables()).product;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function namingOf(stored: JsonObject | undefined): JsonObject {
  if (!stored) return USUAL_ATTRIBUTES;
  const attributes = Object.entries(jsonObject(partsOf(stored)[1].attributes));
  return Object.fromEntries(attributes.filter(([name]) => NAMING.test(name)));
}

/** Enough to write SQL for it. Its address is left to the server, which may alone have the variables. */
export function dialectDefinition(stored: JsonObject, product: Product): JsonObject {
  const database = product === 'mysql' ? jsonText(partsOf(stored)[1].databaseName) : '';
  const manualUrl = `jdbc:${product === 'postgres' ? 'postgresql' : product}:${database}`;
  return { name: stored.name, rdbms: { GENERIC: { manualUrl, attributes: namingOf(stored) } } };
}

export function standInPath(name: string): string {
  return `/tmp/stand-ins/${name.replace(/[^a-z\d-]/gi, (sign) => `_${sign.charCodeAt(0).toString(16)}_`)}`;
}

export function standInDefinition(
  name: string,
  stored: JsonObject | undefined,
  variables: Variables,
): JsonObject {
  const attributes = { ...namingOf(stored), ...(stored && searchSettings(stored, variables)) };
  const own = { manualUrl: `jdbc:pglite:${standInPath(name)}`, attributes };
  return { name, rdbms: { POSTGRESQL: own }, [SENT_INSTEAD]: 'stored' };
}

/** What decides, in a real PostgreSQL, which table a name means and how a time reads. */
function searchSettings(stored: JsonObject, variables: Variables): JsonObject {
  if (productOf(stored, variables) !== 'postgres') return {};
  const [type, own] = partsOf(stored);
  const attributes = jsonObject(own.attributes);
  const inUrl = [...new URLSearchParams(urlOf(stored, variables).split('?')[1])];
  const schema = [...inUrl, ...Object.entries(attributes)].find(([name]) =>
    ['currentschema', `extra_option_${type}.currentschema`.toLowerCase()].includes(name.toLowerCase()),
  );
  const opening = splitStatements(jsonText(attributes.SQL_CONNECT), 'postgres');
  return {
    SQL_CONNECT: opening.filter((sql) => SETS_READING.test(sql)).join(';\n'),
    'EXTRA_OPTION_POSTGRESQL.currentSchema': schema?.[1] ?? '',
  };
}
