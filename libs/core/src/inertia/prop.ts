import type { z } from 'zod';

export interface MergeOptions {
  /** The list inside the prop that grows. Default: the prop itself. */
  readonly at?: string;
  /** The field by which a newer item replaces an older one. */
  readonly matchOn?: string;
}

export interface PropBehaviour {
  readonly sent?: 'always' | 'optional' | 'deferred';
  readonly group?: string;
  readonly rescue?: boolean;
  readonly merge?: MergeOptions & { readonly how: 'append' | 'prepend' | 'deep' };
  readonly once?: { readonly seconds?: number };
  readonly scroll?: { readonly pageName: string };
}

/** A page prop with more than a schema. A `Late` one is missing when the page first draws. */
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

  /** Fetched after the page has drawn. With `rescue`, a failure spares the rest of its group. */
  deferred({ group = 'default', rescue = false } = {}): Prop<Value, true> {
    return this.#with({ sent: 'deferred', group, rescue });
  }

  /** A partial reload adds to the end of what the page has. */
  append(options: MergeOptions = {}): Prop<Value, Late> {
    return this.#with({ merge: { ...options, how: 'append' } });
  }

  prepend(options: MergeOptions = {}): Prop<Value, Late> {
    return this.#with({ merge: { ...options, how: 'prepend' } });
  }

  /** `matchOn` is here the path to the field, such as `items.id`. */
  deepMerge(options: Pick<MergeOptions, 'matchOn'> = {}): Prop<Value, Late> {
    return this.#with({ merge: { ...options, how: 'deep' } });
  }

  /** Kept by the browser across visits, for the same page, parameters, user, tenant and language. */
  once(options: { readonly seconds?: number } = {}): Prop<Value, Late> {
    return this.#with({ once: options });
  }

  /** For `<InfiniteScroll>`, on a `paged(…)` or `cursorPaged(…)` schema. */
  scroll({ pageName = 'page', matchOn = 'id' } = {}): Prop<Value, Late> {
    return this.#with({ scroll: { pageName }, merge: { at: 'items', matchOn, how: 'append' } });
  }

  #with<IsLate extends boolean>(behaviour: PropBehaviour): Prop<Value, IsLate> {
    return new Prop(this.schema, { ...this.behaviour, ...behaviour });
  }
}

export function prop<Schema extends z.ZodType>(schema: Schema): Prop<z.output<Schema>, false> {
  return new Prop(schema, {});
}
