import { version } from '../../../../package.json';
import type { Route } from '../http/route';

const FORMAT_PARAMETERS = { xml: 'Y for a reply in XML', json: 'Y for a reply in JSON' };
const HOP_TYPES = ['text/xml', 'application/json', 'text/html'];

const HEALTH = {
  get: {
    summary: 'Whether the server takes runs. It needs no login, and answers any origin',
    security: [],
    responses: { 200: { description: '{"status":"ok"}' }, 503: { description: 'It is shutting down' } },
  },
};

export function describeRoutes(routes: readonly Route[]): object {
  const paths: Record<string, object> = { '/health': HEALTH };
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, '{$1}');
    const method = route.method ?? (route.body ? 'POST' : 'GET');
    paths[path] = { ...paths[path], [method.toLowerCase()]: describe(route) };
  }
  return {
    openapi: '3.0.3',
    info: {
      title: 'Sluice hop-server',
      version,
      description:
        "Under /hop, GET, POST, PUT and DELETE act alike, and a trailing slash is optional. The usual reply is webresult{result, message, id}; as in Hop, an error in XML or JSON has the status 200 and the result ERROR unless the route lists others. Any route may answer 401 (no login), 403 (another site's request), 413 (too large), 429 (too many wrong logins) or 503 (shutting down).",
    },
    security: [{ basic: [] }],
    components: { securitySchemes: { basic: { type: 'http', scheme: 'basic' } } },
    paths,
  };
}

function describe({ path, summary, parameters, body, gives, hasErrorStatuses, isDeprecated }: Route): object {
  const schema = { type: 'string' };
  const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema,
  }));
  const inQuery = Object.entries({ ...parameters, ...(!gives && FORMAT_PARAMETERS) }).map(
    ([name, description]) => ({ name, in: 'query', description, schema }),
  );
  const content = Object.fromEntries((gives ? [gives] : HOP_TYPES).map((type) => [type, {}]));
  return {
    summary,
    deprecated: isDeprecated,
    parameters: [...inPath, ...inQuery],
    requestBody: body && { description: body.description, content: { [body.type]: {} } },
    responses: {
      200: { description: 'The reply', content },
      ...((gives || hasErrorStatuses) && {
        default: { description: 'An error, with a sentence that says why' },
      }),
    },
  };
}
