import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import type { AccessRule } from '../../services/access/access-rule.ts';
import { locatorOf } from '../endpoints/location.ts';
import type { Route } from '../endpoints/route.ts';
import { DocumentSchemas, type JsonSchema } from './json-schema.ts';

export type OpenApiDocument = Readonly<Record<string, unknown>>;

const Problem = z
  .object({
    title: z.string(),
    status: z.int(),
    code: z.string(),
    detail: z.string(),
    requestId: z.string(),
    errors: z.record(z.string(), z.array(z.string())).optional(),
    expectedVersion: z.int().optional(),
    actualVersion: z.int().optional(),
  })
  .meta({ id: 'Problem' });

const LOCATION = {
  description: 'The URL of what was created.',
  schema: { type: 'string', format: 'uri-reference' },
};

type Describe = (schema: z.ZodType, direction: 'input' | 'output') => JsonSchema;

/** OpenAPI 3.1, from the endpoints' own schemas. Views, actions and raw routes are left out. */
export function describeApi(
  allRoutes: readonly Route[],
  title: string,
  basePath = '',
): OpenApiDocument {
  const routes = allRoutes.filter(({ endpoint }) => endpoint.kind === 'api');
  const paths: Record<string, Record<string, object>> = {};
  const schemas = new DocumentSchemas();
  // First, so that it keeps its name if a module has a schema of the same name.
  schemas.describe(Problem, 'output', 'Problem');
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = {
      ...paths[path],
      [route.method.toLowerCase()]: describeOperation(route, routes, schemas),
    };
  }
  const modules = new Map(routes.map(({ module }) => [module.name, module]));
  return {
    openapi: '3.1.0',
    info: { title, version: '1' },
    servers: [{ url: basePath || '/' }],
    tags: [...modules.values()].map(({ name, description }) => ({ name, description })),
    paths,
    components: {
      schemas: schemas.components,
      securitySchemes: {
        session: {
          type: 'apiKey',
          in: 'cookie',
          name: 'mortise_session',
          description: 'A write also echoes the cookie XSRF-TOKEN in X-XSRF-TOKEN.',
        },
        bearer: { type: 'http', scheme: 'bearer' },
      },
    },
  };
}

function describeOperation(route: Route, all: readonly Route[], schemas: DocumentSchemas): object {
  const { endpoint, module, name, version } = route;
  const { permission, body, streams } = endpoint;
  const needsModule = all.some((other) => other.name === name && other.module.name !== module.name);
  const operationId = [needsModule ? module.name : [], name, version ? `v${version}` : []]
    .flat()
    .join('-')
    .replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const describe: Describe = (schema, direction) =>
    schemas.describe(schema, direction, `${operationId}Part`);
  const sent = body ?? streams;
  const schema = sent && describe(sent, 'input');
  const hasFiles = !!schema && schemas.mentions(schema, '"format":"binary"');
  const paragraphs = [endpoint.description, permission && `Needs the permission ${permission}.`];
  return {
    operationId,
    summary:
      endpoint.summary ??
      name
        .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
        .replace(/^./, (letter) => letter.toUpperCase()),
    description: paragraphs.filter(Boolean).join('\n\n') || undefined,
    'x-permission': permission,
    tags: [module.name],
    deprecated: version && module.apiVersions?.[version]?.deprecated ? true : undefined,
    security: describeSecurity(endpoint),
    parameters: describeParameters(route, (each) => schemas.resolve(describe(each, 'input'))),
    requestBody: schema && {
      required: true,
      content: { [hasFiles ? 'multipart/form-data' : 'application/json']: { schema } },
    },
    responses: describeResponses(route, describe, !!locatorOf(route, all)),
  };
}

/** A token reaches only the endpoints that name a permission, or allow tokens. */
function describeSecurity(rule: AccessRule): object[] {
  if (rule.permission || rule.allowTokens) return [{ session: [] }, { bearer: [] }];
  return rule.public ? [] : [{ session: [] }];
}

function describeParameters(
  { endpoint: { params, query, public: isPublic }, path, method }: Route,
  describe: (schema: z.ZodType) => JsonSchema,
): object[] {
  const ofPath = params && describe(params);
  const ofQuery = query && describe(query);
  return [
    ...[...path.matchAll(/:(\w+)/g)].map(([, name = '']) => ({
      name,
      in: 'path',
      required: true,
      schema: ofPath?.properties?.[name] ?? { type: 'string' },
    })),
    ...Object.entries(ofQuery?.properties ?? {}).flatMap(([name, schema]) =>
      schema['x-brackets']
        ? bracketedParameters(name, schema)
        : { name, in: 'query', required: !!ofQuery?.required?.includes(name), schema },
    ),
    ...(method === 'POST' && !isPublic
      ? [{ name: 'Idempotency-Key', in: 'header', schema: { type: 'string', maxLength: 255 } }]
      : []),
  ];
}

/** OpenAPI has no style for an object in an object, so each of `filter[total][gte]` is listed. */
function bracketedParameters(name: string, schema: JsonSchema): object[] {
  if (!schema.properties) return [{ name, in: 'query', required: false, schema }];
  return Object.entries(schema.properties).flatMap(([key, inner]) =>
    bracketedParameters(`${name}[${key}]`.replace(/\[eq\]$/, ''), inner),
  );
}

function describeResponses(
  { endpoint: { returns, produces, status, body, streams }, method }: Route,
  describe: Describe,
  hasLocation: boolean,
): object {
  const response = (code: number, content?: object, headers?: object) => [
    code,
    { description: STATUS_CODES[code], headers, content },
  ];
  const bytes = produces
    ? { [produces]: { schema: { type: 'string', format: 'binary' } } }
    : undefined;
  const errorStatuses = [
    400,
    401,
    403,
    404,
    422,
    429,
    503,
    ...(method === 'GET' ? [] : [409]),
    ...(body || streams ? [408, 413, 415] : []),
  ];
  return Object.fromEntries([
    response(
      status ?? (returns || produces ? 200 : 204),
      returns ? { 'application/json': { schema: describe(returns, 'output') } } : bytes,
      hasLocation ? { Location: LOCATION } : undefined,
    ),
    ...(produces === 'application/octet-stream' ? [response(206, bytes), response(416)] : []),
    ...errorStatuses.map((code) =>
      response(code, {
        'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } },
      }),
    ),
  ]);
}
