import type { Context } from 'koa';
import type { z } from 'zod';
import type { NoUses, Services, Uses } from '../../kernel/injection/contract.ts';
import type { PageName, Translate } from '../../kernel/names/names.ts';
import type { AccessRule } from '../../services/access/access-rule.ts';
import type { User } from '../../services/access/identity.ts';
import type { RateLimit } from '../../services/rate-limits/rate-limit.ts';
import type { Layout } from '../shell/shell.ts';
import type { PropTree, PropValues, WithoutSharedProps } from './prop-types.ts';
import type { Redirect } from './redirect.ts';

/** Koa's context, which a handler gets as `ctx`. */
export type HttpContext = Context;

type RoutePattern<Method extends string> = `${Method} /${string}`;
type Write = 'POST' | 'PUT' | 'PATCH' | 'DELETE';
type Schema = z.ZodType | undefined;
type Parsed<S, Otherwise = undefined> = S extends z.ZodType ? z.output<S> : Otherwise;
type LayoutChoice = Layout | ((caller: { user: User | undefined }) => Layout);
type Awaitable<T> = T | PromiseLike<T>;

type ParamNames<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | ParamNames<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name
    : never;

interface CommonOptions<R, P, Q, B, U, Public> extends Omit<AccessRule, 'public'> {
  /** A method and a path below the module's prefix, such as `'GET /:id'`. */
  readonly route: R;
  /** Takes the place of the module's prefix. */
  readonly prefix?: string;
  /** Needs no sign-in. */
  readonly public?: Public;
  /** The schema of the path's parameters. Default: each is a string. */
  readonly params?: P;
  /** The schema of the query string, whose text is converted to the types that it expects. */
  readonly query?: Q;
  /** The schema of a JSON, form or multipart body. A request that does not fit gets 422. */
  readonly body?: B;
  /** The largest body in bytes. Default: 1 MiB, or 10 MiB with files. */
  readonly bodyLimit?: number;
  /** A policy from `defineRateLimit`. It applies once a module provides `RateLimiter`. */
  readonly rateLimit?: RateLimit;
  /** The services to inject into the handler's argument, by name. */
  readonly uses?: U;
}

/** What a `location` function knows of the request. */
export interface LocationContext {
  /** The path's parameters, as text. */
  readonly params: Readonly<Record<string, string>>;
  /** The API version that was called, if the endpoint has versions. */
  readonly version: number | undefined;
}

type Location<Result> = false | ((result: Result, request: LocationContext) => string | undefined);

interface WithSignal {
  /**
   * Aborts when the client has gone. Pass it on to `fetch` and the like: what they then throw rolls
   * the request back, and is not logged. A service named `signal` in `uses` takes its place.
   */
  readonly signal: AbortSignal;
}

type Injected<U extends Uses> = Services<U> & ('signal' extends keyof U ? unknown : WithSignal);

type Input<R, P, Q, B, U extends Uses, Public> = Injected<U> & {
  /** The path's parameters. */
  readonly params: Parsed<P, Record<ParamNames<R>, string>>;
  /** The validated query string. */
  readonly query: Parsed<Q>;
  /** The validated body. */
  readonly body: Parsed<B>;
  /** The signed-in user. Only a public endpoint can lack one. */
  readonly user: Public extends true ? User | undefined : User;
  /** Translates into the caller's language. */
  readonly t: Translate;
  /** Koa's context, for headers, cookies and streams. */
  readonly ctx: HttpContext;
};

/** A route with its access rule, schemas and handler, from `endpoint`, `view` or `action`. */
export interface Endpoint<Props = unknown>
  extends CommonOptions<string, Schema, Schema, Schema, Uses, boolean> {
  /** Which function defined it: `api` stands for `endpoint`. */
  readonly kind: 'api' | 'view' | 'action';
  /** The schema of an API endpoint's response. */
  readonly returns?: z.ZodType;
  /** The status of an API endpoint's successful response. */
  readonly status?: number;
  /** Its summary in the OpenAPI document. */
  readonly summary?: string;
  /** Its description in the OpenAPI document. */
  readonly description?: string;
  /** Returns the response's `Location`. With `false` there is none. */
  readonly location?: Location<never>;
  /** The API versions that serve it. */
  readonly version?: number | readonly number[];
  /** The media type of a response that is not JSON. */
  readonly produces?: string;
  /** Describes a multipart body that the handler reads itself. */
  readonly streams?: z.ZodType;
  /** The page that a view renders. */
  readonly page?: string;
  /** The layout around a view's page. */
  readonly layout?: LayoutChoice;
  /** The schemas of a view's props. */
  readonly props?: Props;
  /** Gets the validated input and the injected services. */
  handle?(input: Record<string, unknown>): unknown;
}

const endpoints = new WeakSet<object>();

function define<Props>(kind: Endpoint['kind'], definition: object): Endpoint<Props> {
  const defined = { ...definition, kind };
  endpoints.add(defined);
  return defined as Endpoint<Props>;
}

export function isEndpoint(value: unknown): value is Endpoint {
  return endpoints.has(value as object);
}

/**
 * Defines a JSON endpoint below the module's route prefix. Export it from a file in
 * `src/endpoints/`. Its schemas give its validation, its types and its OpenAPI entry.
 *
 * @example
 * ```ts
 * import { endpoint } from '@mortise/core';
 * import { can, OrderOut, Orders } from '@mortise/orders/contracts';
 *
 * export const getOrder = endpoint({
 *   route: 'GET /:id',
 *   permission: can.view,
 *   returns: OrderOut,
 *   uses: { orders: Orders },
 *   handle: ({ params, orders }) => orders.get(params.id),
 * });
 * ```
 */
export function endpoint<
  R extends RoutePattern<'GET' | Write>,
  P extends Schema = undefined,
  Q extends Schema = undefined,
  B extends Schema = undefined,
  Returns extends Schema = undefined,
  U extends Uses = NoUses,
  Public extends boolean = false,
>(
  definition: CommonOptions<R, P, Q, B, U, Public> & {
    /** The schema of the response. Fields that it does not declare are not sent. */
    readonly returns?: Returns;
    /** The status on success. Default: 200, or 204 without `returns`. */
    readonly status?: number;
    /** Its summary in the OpenAPI document. Default: the name of the export, in words. */
    readonly summary?: string;
    /** Its description in the OpenAPI document, in Markdown. The permission is named after it. */
    readonly description?: string;
    /**
     * Returns the `Location` header: a URL, or a path to which the app's base path is added. With
     * `false` there is none. Default: for a POST with status 201, the GET route of the new record.
     */
    readonly location?: Location<NoInfer<Parsed<Returns, unknown>>>;
    /** Serves it below `/api/v1/…`, for each version that is named. */
    readonly version?: number | readonly number[];
    /** Instead of `returns`: the media type of the handler's `fileResponse` or `ctx.body`. */
    readonly produces?: string;
    /** Instead of `body`: describes a multipart body that the handler reads from `ctx.req`. */
    readonly streams?: z.ZodType;
    /** Runs in one unit of work, which a throw rolls back, and returns the response. */
    handle(input: Input<R, P, Q, B, U, Public>): Awaitable<NoInfer<Parsed<Returns, unknown>>>;
  },
): Endpoint {
  return define('api', definition);
}

/**
 * Defines a route that renders a React page, below the module's view prefix. Export it from a file
 * in `src/endpoints/`. The page gets its types from `PageProps<typeof theView>`.
 *
 * @example
 * ```ts
 * import { view } from '@mortise/core';
 * import { can, OrderOut, Orders } from '@mortise/orders/contracts';
 *
 * export const edit = view({
 *   route: 'GET /:id',
 *   permission: can.edit,
 *   page: 'orders/edit',
 *   props: { order: OrderOut },
 *   uses: { orders: Orders },
 *   handle: async ({ params, orders }) => ({ order: await orders.get(params.id) }),
 * });
 * ```
 */
export function view<
  R extends RoutePattern<'GET'>,
  P extends Schema = undefined,
  Q extends Schema = undefined,
  Props extends PropTree = Record<never, never>,
  U extends Uses = NoUses,
  Public extends boolean = false,
>(
  definition: Omit<CommonOptions<R, P, Q, undefined, U, Public>, 'body' | 'bodyLimit'> & {
    /** The page, as `<module>/<file in src/pages>`. */
    readonly page: PageName;
    /** The layout. Default: `public` for a public view, `admin` below `/admin`, and else `app`. */
    readonly layout?: LayoutChoice;
    /** A schema or a `prop(…)` for each prop. Whatever they do not declare is not sent. */
    readonly props?: Props & WithoutSharedProps;
    /** Returns the props, or a redirect. A prop that is a function is called only if it is sent. */
    handle?(
      input: Input<R, P, Q, undefined, U, Public>,
    ): Awaitable<NoInfer<PropValues<Props>> | Redirect>;
  } & (keyof Props extends never ? unknown : { handle: unknown }),
): Endpoint<Props> {
  return define('view', definition);
}

/**
 * Defines a route that a page's form submits to, below the module's view prefix. Validation errors
 * go back to the form's fields.
 *
 * @example
 * ```ts
 * import { action, redirect } from '@mortise/core';
 * import { can, OrderCreate, Orders } from '@mortise/orders/contracts';
 *
 * export const create = action({
 *   route: 'POST /',
 *   permission: can.create,
 *   body: OrderCreate,
 *   uses: { orders: Orders },
 *   async handle({ body, orders }) {
 *     await orders.create(body);
 *     return redirect('/orders');
 *   },
 * });
 * ```
 */
export function action<
  R extends RoutePattern<'GET' | Write>,
  P extends Schema = undefined,
  Q extends Schema = undefined,
  B extends Schema = undefined,
  U extends Uses = NoUses,
  Public extends boolean = false,
>(
  definition: CommonOptions<R, P, Q, B, U, Public> & {
    /** Runs in one unit of work. Unless it returns a redirect, the browser goes back to the form. */
    handle(input: Input<R, P, Q, B, U, Public>): Awaitable<unknown>;
  },
): Endpoint & {
  /** The schema of the body, from which `formFor` takes the names of a form's fields. */
  readonly body?: NoInfer<B>;
} {
  return define('action', definition) as Endpoint & { body?: B };
}
