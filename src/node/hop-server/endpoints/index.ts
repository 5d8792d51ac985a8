import type { Gatekeeper } from '../http/auth';
import { jsonReply } from '../http/replies';
import type { Route } from '../http/route';
import { controlRoutes } from './control';
import { databaseRoute } from './database';
import { execRoutes } from './exec';
import { nativeRoutes } from './native';
import { describeRoutes } from './openapi';
import { operationRoutes } from './operation';
import { registerRoutes } from './register';
import { statusRoutes } from './status';

export function allRoutes(gatekeeper: Pick<Gatekeeper, 'failures'>): Route[] {
  const routes: Route[] = [
    ...registerRoutes,
    ...controlRoutes,
    ...statusRoutes,
    ...execRoutes,
    ...nativeRoutes,
    databaseRoute,
    ...operationRoutes(gatekeeper),
    {
      path: '/openapi.json',
      method: 'GET',
      summary: 'This description',
      gives: 'application/json',
      isReadOnly: true,
      handle: () => jsonReply(describeRoutes(routes)),
    },
  ];
  return routes;
}
