import type { Context } from 'koa';
import type { z } from 'zod';
import type { NoUses, Services, Uses } from '../../kernel/injection/contract.ts';
import type { PageName, Translate } from '../../kernel/names/names.ts';
import type { Gate } from '../../services/access/access-rule.ts';
import type { User } from '../../services/access/identity.ts';
import type { RateLimit } from '../../services/rate-limits/rate-limit.ts';
import type { Layout } from '../shell/shell.ts';
import type { PropTree, PropValues, WithoutSharedProps } from './prop-types.ts';
import type { Redirect } from './redirect.ts';

/** Koa's context. */
export type HttpContext = Context;

type Route<Method extends string> = `${Method} /${string}`;
type Write = 'POST' | 'PUT' | 'PATCH' | 'DELETE';
type Schema = z.ZodType | undefined;
type Parsed<S, Otherwise = undefined> = S extends z.ZodType ? z.output<S> : Otherwise;
type LayoutChoice = Layout | ((caller: { user: User | undefined }) => Layout);
type Eventually<T> = T | PromiseLike<T>;

type ParamNames<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | ParamNames<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name
    : never;

interface Declared<R, P, Q, B, U, Public> extends Omit<Gate, 'public'> {
  /** A method and a path below the module's prefix, such as `'GET /:id'`. */
  readonly route: R;
  /** Takes the place of the module's prefix. */
  readonly prefix?: string;
  /** Needs no sign-in. */
  readonly public?: Public;
  readonly params?: P;
  readonly query?: Q;
  readonly body?: B;
  /** In bytes. Default: 1 MiB, or 10 MiB with files. */
  readonly bodyLimit?: number;
  /** Has an effect once a module provides `RateLimiter`. */
  readonly rateLimit?: RateLimit;
  readonly uses?: U;
}

type Input<R, P, Q, B, U extends Uses, Public> = Services<U> & {
  readonly params: Parsed<P, Record<ParamNames<R>, string>>;
  readonly query: Parsed<Q>;
  readonly body: Parsed<B>;
  readonly user: Public extends true ? User | undefined : User;
  readonly t: Translate;
  readonly ctx: HttpContext;
};

export interface Endpoint<Props = unknown>
  extends Declared<string, Schema, Schema, Schema, Uses, boolean> {
  readonly kind: 'api' | 'view' | 'action';
  readonly returns?: z.ZodType;
  readonly status?: number;
  readonly summary?: string;
  readonly version?: number | readonly number[];
  readonly produces?: string;
  readonly streams?: z.ZodType;
  readonly page?: string;
  readonly layout?: LayoutChoice;
  readonly props?: Props;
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

/** A JSON endpoint below the route prefix. Only what `returns` declares is sent. */
export function endpoint<
  R extends Route<'GET' | Write>,
  P extends Schema = undefined,
  Q extends Schema = undefined,
  B extends Schema = undefined,
  Returns extends Schema = undefined,
  U extends Uses = NoUses,
  Public extends boolean = false,
>(
  definition: Declared<R, P, Q, B, U, Public> & {
    readonly returns?: Returns;
    /** Default: 200, or 204 without `returns`. */
    readonly status?: number;
    /** For the API's description. Default: the name of the export, in words. */
    readonly summary?: string;
    /** Serves it below `/api/v1/…`, for each version that is named. */
    readonly version?: number | readonly number[];
    /** Instead of `returns`: the media type of what the handler puts in `ctx.body`. */
    readonly produces?: string;
    /** Instead of `body`: describes a multipart body that the handler reads from `ctx.req`. */
    readonly streams?: z.ZodType;
    handle(input: Input<R, P, Q, B, U, Public>): Eventually<NoInfer<Parsed<Returns, unknown>>>;
  },
): Endpoint {
  return define('api', definition);
}

/** A page below the view prefix. Only what `props` declares is sent. */
export function view<
  R extends Route<'GET'>,
  P extends Schema = undefined,
  Q extends Schema = undefined,
  Props extends PropTree = Record<never, never>,
  U extends Uses = NoUses,
  Public extends boolean = false,
>(
  definition: Omit<Declared<R, P, Q, undefined, U, Public>, 'body' | 'bodyLimit'> & {
    readonly page: PageName;
    /** Default: `public` for a public view, `admin` below `/admin`, and else `app`. */
    readonly layout?: LayoutChoice;
    readonly props?: Props & WithoutSharedProps;
    handle?(
      input: Input<R, P, Q, undefined, U, Public>,
    ): Eventually<NoInfer<PropValues<Props>> | Redirect>;
  } & (keyof Props extends never ? unknown : { handle: unknown }),
): Endpoint<Props> {
  return define('view', definition);
}

/** What a page's form submits to. It ends in a redirect, by default back to the form. */
export function action<
  R extends Route<'GET' | Write>,
  P extends Schema = undefined,
  Q extends Schema = undefined,
  B extends Schema = undefined,
  U extends Uses = NoUses,
  Public extends boolean = false,
>(
  definition: Declared<R, P, Q, B, U, Public> & {
    handle(input: Input<R, P, Q, B, U, Public>): Eventually<unknown>;
  },
): Endpoint {
  return define('action', definition);
}
