// Which way is in force for a connection.
import { isEmbedded, type Product } from '$lib/engine/database/link';
import type { JsonObject } from '$lib/model/json-document';
import { CircleHelp, FlaskConical, HardDrive, Server, type IconNode } from 'lucide';
import { CONNECTION_TYPE, type Way } from '../project-databases.svelte';
import type { DatabaseScope } from '../surroundings';
import { productOf } from './definitions';

export interface Standing {
  readonly name: string;
  readonly kind: 'embedded' | 'stand-in' | 'server' | 'undecided' | 'missing';
  /** As the project's files have it. */
  readonly stored?: JsonObject;
  /** Of the database that the definition names, where that is known. */
  readonly product?: Product;
  readonly server?: string;
}

export async function standingOf(scope: DatabaseScope, name: string): Promise<Standing> {
  const { metadata, databases } = scope.project;
  const way = databases.ways.get(name);
  const isGone = way?.kind === 'server' && !(await metadata.names('server')).includes(way.server);
  return standingWith(scope, name, await metadata.load(CONNECTION_TYPE, name), isGone ? undefined : way);
}

export function standingWith(
  { variables }: DatabaseScope,
  name: string,
  stored: JsonObject | undefined,
  way: Way | undefined,
): Standing {
  const product = stored && productOf(stored, variables);
  const known = { name, stored, product };
  if (product && isEmbedded({ product })) return { ...known, kind: 'embedded' };
  if (way?.kind === 'stand-in') return { ...known, kind: 'stand-in' };
  if (!stored) return { ...known, kind: 'missing' };
  return way ? { ...known, ...way, product: product ?? way.product } : { ...known, kind: 'undecided' };
}

export function lacksWay({ kind }: Standing): boolean {
  return kind === 'undecided' || kind === 'missing';
}

/** Of the database that answers. */
export function dialectOf({ kind, product }: Standing): Product | undefined {
  return kind === 'stand-in' ? 'pglite' : product;
}

export function lookOfWay({ kind, server }: Standing): { label: string; help: string; icon: IconNode } {
  switch (kind) {
    case 'embedded':
      return { label: 'Embedded', help: 'It runs in this browser.', icon: HardDrive };
    case 'stand-in':
      return {
        label: 'Local stand-in',
        help: 'A PostgreSQL in this browser answers. The real database is not touched.',
        icon: FlaskConical,
      };
    case 'server':
      return {
        label: `Through ${server}`,
        help: `The server '${server}' uses the real database.`,
        icon: Server,
      };
    case 'undecided':
      return {
        label: 'Choose how to connect',
        help: 'A browser cannot reach it by itself.',
        icon: CircleHelp,
      };
    case 'missing':
      return { label: 'Not defined', help: 'The project has no connection of this name.', icon: CircleHelp };
  }
}
