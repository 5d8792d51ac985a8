// Where a run goes, given the ways of the connections that it uses.
import { UserError } from '$lib/data/errors';
import type { Workspace } from '$lib/engine/project/project';
import { BUILT_IN, loadRunConfiguration, type RunConfiguration } from '$lib/engine/project/run-configuration';
import type { RunRequest } from '$lib/engine/run-types';
import type { Flow, FlowKind } from '$lib/model/flow/flow';
import type { JsonObject } from '$lib/model/json-document';
import { SENT_INSTEAD } from '$lib/remote/parcel/metadata';
import { CONNECTION_TYPE } from '../project-databases.svelte';
import type { DatabaseScope } from '../surroundings';
import { ensureWay } from './access';
import { standInDefinition } from './definitions';
import { dialectOf, lacksWay, standingOf, type Standing } from './standing';
import { usesOf } from './uses';

export type Wish = Pick<RunRequest, 'runConfiguration' | 'parameters' | 'skipsWriters' | 'ticket'>;

export interface Route {
  readonly standings: readonly Standing[];
  readonly isPartial: boolean;
  readonly configuration?: RunConfiguration;
  /** The server that the run goes to, by its run configuration or for the sake of a connection. */
  readonly server?: string;
  /** Why it can go nowhere. */
  readonly conflict?: string;
}

export interface RoutedRun {
  readonly workspace: Workspace;
  readonly runConfiguration?: string;
  /** For the log: which way is in force. */
  readonly lines: readonly string[];
}

function scopeOfRun(
  { project, variables }: DatabaseScope,
  wish: Wish,
  configuration?: RunConfiguration,
): DatabaseScope {
  const own = variables.copy();
  own.setAll({ ...configuration?.variables, ...wish.parameters });
  return { project, variables: own };
}

export async function routeOf(outer: DatabaseScope, flow: Flow, wish: Wish): Promise<Route> {
  // The run itself says what is wrong with its configuration.
  const configuration = await loadRunConfiguration(
    outer.project.metadata,
    flow.kind,
    wish.runConfiguration ?? '',
  ).catch(() => undefined);
  const scope = scopeOfRun(outer, wish, configuration);
  const { names, isPartial } = await usesOf(scope, flow, wish.skipsWriters);
  const standings = await Promise.all(names.map((name) => standingOf(scope, name)));
  const route = { standings, isPartial, configuration };
  if (!configuration) return route;
  if (configuration.remote) return { ...route, server: scope.variables.resolve(configuration.remote.server) };
  const far = standings.find(({ kind }) => kind === 'server');
  const staysHere = (one: Standing): boolean => dialectOf(one) === 'pglite';
  const other = far && standings.find((one) => staysHere(one) || (one.server && one.server !== far.server));
  if (!other) return { ...route, server: far?.server };
  const elsewhere = other.server
    ? `goes through '${other.server}'`
    : `is ${other.kind === 'embedded' ? 'an embedded PostgreSQL' : 'a stand-in'} in this browser`;
  return {
    ...route,
    conflict: `A run happens in one place, but '${far.name}' goes through the server '${far.server}' and '${other.name}' ${elsewhere}. Give both the same way.`,
  };
}

/** Offers the choices that are still open. Undefined if the user makes none. */
export async function routeRun(scope: DatabaseScope, flow: Flow, wish: Wish): Promise<RoutedRun | undefined> {
  if (wish.ticket) {
    const metadata = { [`${flow.kind}-run-configuration`]: [throughConfiguration(wish.ticket.server)] };
    return { workspace: { ...scope.project.workspace, metadata }, lines: [] };
  }
  const route = await routeOf(scope, flow, wish);
  if (route.conflict) throw new UserError(route.conflict);
  const open = route.configuration?.remote ? undefined : route.standings.find(lacksWay);
  if (!open) return routedRun(scope, flow.kind, wish, route);
  const chosen = await ensureWay(scopeOfRun(scope, wish, route.configuration), open.name);
  return chosen && routeRun(scope, flow, wish);
}

async function routedRun(outer: DatabaseScope, kind: FlowKind, wish: Wish, route: Route): Promise<RoutedRun> {
  const scope = scopeOfRun(outer, wish, route.configuration);
  const { workspace, databases } = scope.project;
  const { standings, server, configuration, isPartial } = route;
  if (configuration?.remote) return { workspace, lines: standings.flatMap((one) => lineFor(one, server)) };
  for (const { name } of standings) databases.asked.add(name);
  const standIns = await standInsOf(scope);
  if (server) {
    // Left out, so that a name which only the run can tell never leads to the real database in place of a stand-in.
    const withheld = standIns.map(({ name }) => ({ name, [SENT_INSTEAD]: 'nothing' }));
    const through = throughConfiguration(server, configuration);
    return {
      workspace: {
        ...workspace,
        metadata: { [CONNECTION_TYPE]: withheld, [`${kind}-run-configuration`]: [through] },
      },
      runConfiguration: throughName(server),
      lines: standings.flatMap((one) => lineFor(one, server)),
    };
  }
  const told = standIns.filter(({ name }) => isPartial || standings.some((one) => one.name === name));
  return { workspace: await localWorkspace(scope), lines: told.flatMap((one) => lineFor(one)) };
}

/** With the stand-ins in place. */
export async function localWorkspace(scope: DatabaseScope): Promise<Workspace> {
  const definitions = (await standInsOf(scope)).map(({ name, stored }) =>
    standInDefinition(name, stored, scope.variables),
  );
  return { ...scope.project.workspace, metadata: { [CONNECTION_TYPE]: definitions } };
}

async function standInsOf(scope: DatabaseScope): Promise<Standing[]> {
  const names = [...scope.project.databases.ways].filter(([, { kind }]) => kind === 'stand-in');
  const standings = await Promise.all(names.map(([name]) => standingOf(scope, name)));
  return standings.filter(({ kind }) => kind === 'stand-in');
}

// No file can have a colon in its name, so this hides none of the project's.
function throughName(server: string): string {
  return `through: ${server}`;
}

function throughConfiguration(server: string, chosen?: RunConfiguration): JsonObject {
  const options = { hop_server: server, run_config: chosen?.name ?? BUILT_IN, export_resources: true };
  return {
    name: throughName(server),
    engineRunConfiguration: { Remote: options },
    configurationVariables: Object.entries(chosen?.variables ?? {}).map(([name, value]) => ({ name, value })),
    [SENT_INSTEAD]: 'nothing',
  };
}

function lineFor({ name, kind, product }: Standing, server?: string): string[] {
  if (kind === 'embedded' && product === 'pglite' && server)
    return [
      `The embedded PostgreSQL '${name}' stays in this browser. The run on the server starts with an empty one.`,
    ];
  if (kind === 'embedded') return [];
  if (!server) return [`The connection '${name}' is a local stand-in. The real database is not touched.`];
  const aside = kind === 'stand-in' ? ', and not its stand-in' : '';
  return [`The connection '${name}' is the real database, through the server '${server}'${aside}.`];
}
