import { z } from 'zod';
import { Prop } from '../endpoints/prop.ts';
import type { PropTree } from '../endpoints/prop-types.ts';
import type { Route } from '../endpoints/route.ts';
import { type JsonSchema, toJsonSchema } from '../openapi/json-schema.ts';

/** A view or an action, as pages see it. */
export interface RouteContract {
  /** Such as `GET /orders/:id`. */
  readonly route: string;
  readonly page?: string;
  readonly props?: JsonSchema;
  readonly query: JsonSchema;
  readonly body: JsonSchema;
}

/** What passes between a module's server code and its pages. Builds and hosts both record it. */
export interface PageContract {
  readonly routes: readonly RouteContract[];
  readonly slots: readonly string[];
  /** What the policy of its pages allows, each as `<directive> <source>`. */
  readonly sources: readonly string[];
}

/** What a bundle was built against. */
export interface Expectations {
  readonly contract: PageContract;
  /** By each import that the host has to share, its version and the names that are used. */
  readonly vendors: Readonly<Record<string, { version?: string; names: readonly string[] }>>;
}

/** What a running host offers to bundles. */
export interface Server {
  readonly multiTenant: boolean;
  /** By each import that it shares. A host that was built before exports were recorded has none. */
  readonly vendors: Readonly<Record<string, { version?: string; names?: readonly string[] }>>;
  readonly modules: Readonly<Record<string, { bundleId: string; contract: PageContract }>>;
}

const NOTHING = z.object({});

export function describeRoutes(routes: readonly Route[]): RouteContract[] {
  return routes
    .filter(({ endpoint }) => endpoint.kind !== 'api')
    .map(({ method, path, endpoint: { page, props = {}, query = NOTHING, body = NOTHING } }) => ({
      route: `${method} ${path}`,
      page,
      props: page ? toJsonSchema(schemaOfProps(props as PropTree), 'output') : undefined,
      query: toJsonSchema(query, 'input'),
      body: toJsonSchema(body, 'input'),
    }));
}

function schemaOfProps(node: PropTree[string]): z.ZodType {
  if (node instanceof z.ZodType) return node;
  if (node instanceof Prop) {
    const { sent } = node.behaviour;
    return sent === 'deferred' || sent === 'optional' ? node.schema.optional() : node.schema;
  }
  const entries = Object.entries(node).map(([name, child]) => [name, schemaOfProps(child)]);
  return z.object(Object.fromEntries(entries));
}
