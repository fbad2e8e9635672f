import type { z } from 'zod';

export interface MergeOptions {
  /** The list inside the prop that grows. Default: the prop itself. */
  readonly at?: string;
  /** The field by which a newer item replaces an older one. */
  readonly matchOn?: string;
}

/** A request's path parameters and query, as the text that was sent. */
interface UrlValues {
  readonly params: Readonly<Record<string, string | undefined>>;
  readonly query: Readonly<Record<string, string | undefined>>;
}

export interface OnceOptions {
  /** How long the browser caches the value. Default: while its pages declare the prop. */
  readonly seconds?: number;
  /** Props with the same key share one value, also between pages. Default: the page's path. */
  readonly key?: string | ((url: UrlValues) => string);
}

interface DeferredOptions {
  /** The props of one group are fetched in one request. Default: `default`. */
  group?: string;
  /** Logs a failure and leaves this prop out, instead of failing its whole group. */
  rescue?: boolean;
}

interface DeepMergeOptions {
  /** The path to the identifying field, one for each list: `['posts.id', 'tags.slug']`. */
  readonly matchOn?: string | readonly string[];
}

interface ScrollOptions {
  /** The query parameter that holds the page or the cursor. Default: `page`. */
  pageName?: string;
  /** The field by which a newer item replaces an older one. Default: `id`. */
  matchOn?: string;
}

export interface Merge {
  readonly how: 'append' | 'prepend' | 'deep';
  readonly at?: string;
  readonly matchOn: readonly string[];
}

export interface PropBehaviour {
  readonly sent?: 'always' | 'optional' | 'deferred';
  readonly group?: string;
  readonly rescue?: boolean;
  readonly merges?: readonly Merge[];
  readonly once?: OnceOptions;
  readonly scroll?: { readonly pageName: string };
}

/** A page prop with more than a schema. A `Late` one is missing at the first render. */
export class Prop<Value = unknown, Late extends boolean = boolean> {
  declare readonly '~types': { value: Value; late: Late };
  /** @internal */
  readonly schema: z.ZodType;
  /** @internal */
  readonly behaviour: PropBehaviour;

  constructor(schema: z.ZodType, behaviour: PropBehaviour) {
    this.schema = schema;
    this.behaviour = behaviour;
  }

  /** Sent even by a partial reload that does not name it. */
  always(): Prop<Value, false> {
    return this.#with({ sent: 'always' });
  }

  /** Sent only by a partial reload that names it. */
  optional(): Prop<Value, true> {
    return this.#with({ sent: 'optional' });
  }

  /** Fetched after the first render. */
  deferred({ group = 'default', rescue = false }: DeferredOptions = {}): Prop<Value, true> {
    return this.#with({ sent: 'deferred', group, rescue });
  }

  /** A partial reload adds to the end of what the page has. Repeat it for each list, with `at`. */
  append(options: MergeOptions = {}): Prop<Value, Late> {
    return this.#merging('append', options);
  }

  /** A partial reload adds to the start of what the page has. */
  prepend(options: MergeOptions = {}): Prop<Value, Late> {
    return this.#merging('prepend', options);
  }

  /**
   * A partial reload merges objects and lists at every depth into what the page has.
   *
   * @throws Error if `matchOn` names several fields of one list.
   */
  deepMerge(options: DeepMergeOptions = {}): Prop<Value, Late> {
    return this.#merging('deep', options);
  }

  /**
   * Cached by the browser across visits, for the same user, tenant and language. A value that
   * depends on the query needs a key: ``once({ key: ({ query }) => `cities:${query.country}` })``.
   */
  once(options: OnceOptions = {}): Prop<Value, Late> {
    return this.#with({ once: options });
  }

  /** For `<InfiniteScroll>`, on a `paged(…)` or `cursorPaged(…)` schema. */
  scroll({ pageName = 'page', matchOn = 'id' }: ScrollOptions = {}): Prop<Value, Late> {
    return this.#merging('append', { at: 'items', matchOn }).#with({ scroll: { pageName } });
  }

  #merging(
    how: Merge['how'],
    { at, matchOn }: { at?: string; matchOn?: string | readonly string[] },
  ): Prop<Value, Late> {
    const keys = [matchOn || []].flat();
    const lists = new Set(keys.map((key) => key.replace(/[^.]*$/, '')));
    if (lists.size < keys.length) {
      throw new Error(
        `matchOn has several keys for one list (${keys.join(', ')}), and Inertia uses only the first. Give the items one field that identifies them.`,
      );
    }
    const others = this.behaviour.merges?.filter((other) => at && other.at && other.at !== at);
    return this.#with({ merges: [...(others ?? []), { how, at, matchOn: keys }] });
  }

  #with<IsLate extends boolean>(behaviour: PropBehaviour): Prop<Value, IsLate> {
    return new Prop(this.schema, { ...this.behaviour, ...behaviour });
  }
}

/**
 * Wraps a view's prop schema, to say when the prop is sent and how the page merges it.
 *
 * @example
 * ```ts
 * import { prop } from '@mortise/core';
 * import { OrderCounts } from '@mortise/orders/contracts';
 *
 * export const props = { counts: prop(OrderCounts).deferred() };
 * ```
 */
export function prop<Schema extends z.ZodType>(schema: Schema): Prop<z.output<Schema>, false> {
  return new Prop(schema, {});
}
