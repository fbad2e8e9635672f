import { savepoint } from '@mortise/db';
import type { Context } from 'koa';
import { z } from 'zod';
import { type OnceOptions, Prop } from '../endpoints/prop.ts';
import type { PropTree } from '../endpoints/prop-types.ts';
import { isClientGone } from '../http/client-signal.ts';
import { digest } from '../http/digest.ts';

/** The fields of Inertia's page object that describe its props. */
interface PropsMetadata {
  deferredProps?: Record<string, string[]>;
  rescuedProps?: string[];
  mergeProps?: string[];
  prependProps?: string[];
  deepMergeProps?: string[];
  matchPropsOn?: string[];
  scrollProps?: Record<string, object>;
  onceProps?: Record<string, { prop: string; expiresAt: number | null }>;
}

type Values = Record<string, unknown>;
type ListName = 'rescuedProps' | 'mergeProps' | 'prependProps' | 'deepMergeProps' | 'matchPropsOn';

const MERGE_LISTS = {
  append: 'mergeProps',
  prepend: 'prependProps',
  deep: 'deepMergeProps',
} as const;

interface ResolverOptions {
  readonly isPartial: boolean;
  readonly onRescue: (error: unknown) => void;
}

/** Decides which props one request gets, computes those alone, and records how they merge. */
export class PropResolver {
  readonly metadata: PropsMetadata = {};
  readonly #ctx: Context;
  readonly #isPartial: boolean;
  readonly #onRescue: (error: unknown) => void;

  constructor(ctx: Context, { isPartial, onRescue }: ResolverOptions) {
    this.#ctx = ctx;
    this.#isPartial = isPartial;
    this.#onRescue = onRescue;
  }

  /** `scope` stands for all that once-props depend on besides the URL, such as the user. */
  async resolve(tree: PropTree, values: unknown, scope: unknown, parent = ''): Promise<Values> {
    const props: Values = {};
    for (const [name, node] of Object.entries(tree)) {
      const path = parent + name;
      const given = (values as Values | undefined)?.[name];
      if (node instanceof Prop || node instanceof z.ZodType) {
        const prop = node instanceof Prop ? node : new Prop(node, {});
        if (this.#isSent(prop, path, scope))
          Object.assign(props, await this.#load(prop, path, name, given));
        continue;
      }
      const nested = await this.resolve(node, given, scope, `${path}.`);
      if (this.#isPartial && Object.keys(nested).length === 0) continue;
      props[name] = nested;
      // The client replaces an object unless told to merge it, and would lose what was left out.
      if (this.#isPartial && !isComplete(node, nested)) this.#addTo('mergeProps', path);
    }
    return props;
  }

  #isSent({ behaviour }: Prop, path: string, scope: unknown): boolean {
    const { sent, once, group = 'default' } = behaviour;
    const only = this.#header('Partial-Data');
    const isNamed = only.some((name) => isWithin(path, name) || isWithin(name, path));
    if (this.#isPartial && sent !== 'always') {
      if (this.#header('Partial-Except').some((name) => isWithin(path, name))) return false;
      if (!isNamed && (only.length > 0 || sent === 'optional')) return false;
    }
    if (once) {
      const key = this.#describeOnce(once, path, scope);
      if (!this.#isPartial && this.#header('Except-Once-Props').includes(key)) return false;
    }
    if (this.#isPartial) return true;
    if (sent === 'deferred') {
      const { deferredProps } = this.metadata;
      this.metadata.deferredProps = {
        ...deferredProps,
        [group]: [...(deferredProps?.[group] ?? []), path],
      };
    }
    return sent !== 'deferred' && sent !== 'optional';
  }

  async #load(prop: Prop, path: string, name: string, given: unknown): Promise<Values> {
    const compute = async () =>
      prop.schema.parse(await (typeof given === 'function' ? given() : given));
    try {
      const value = await (prop.behaviour.rescue ? savepoint(compute) : compute());
      this.#describeMerge(prop, path, value);
      return { [name]: value };
    } catch (error) {
      if (!prop.behaviour.rescue || isClientGone(this.#ctx.res, error)) throw error;
      this.#onRescue(error);
      this.#addTo('rescuedProps', path);
      return {};
    }
  }

  /** Returns the key by which the client knows the value. */
  #describeOnce({ key: named, seconds }: OnceOptions, path: string, scope: unknown): string {
    const ctx = this.#ctx;
    const query = Object.fromEntries(Object.entries(ctx.query).map(([k, all]) => [k, String(all)]));
    const name = typeof named === 'function' ? named({ params: ctx.params ?? {}, query }) : named;
    // A digest, because a name may hold what a header cannot.
    const key = digest([scope, name ?? [ctx.path, path]]).slice(0, 16);
    const taken = this.metadata.onceProps?.[key];
    if (taken) {
      throw new Error(
        `The props "${taken.prop}" and "${path}" of one page have the once key "${name}". Give each its own.`,
      );
    }
    const expiresAt = seconds === undefined ? null : Date.now() + seconds * 1000;
    this.metadata.onceProps = { ...this.metadata.onceProps, [key]: { prop: path, expiresAt } };
    return key;
  }

  #describeMerge({ behaviour: { merges = [], scroll } }: Prop, path: string, value: unknown): void {
    const isReset = (target: string) =>
      this.#header('Reset').some((name) => isWithin(target, name));
    if (scroll) {
      const position = scrollPosition(value as ScrollValue, this.#ctx.query[scroll.pageName]);
      this.metadata.scrollProps = {
        ...this.metadata.scrollProps,
        [path]: { ...scroll, ...position, reset: isReset(`${path}.items`) },
      };
    }
    const scrollsUp = scroll && this.#header('Infinite-Scroll-Merge-Intent')[0] === 'prepend';
    for (const { how, at, matchOn } of merges) {
      const target = at ? `${path}.${at}` : path;
      if (isReset(target)) continue;
      this.#addTo(MERGE_LISTS[scrollsUp ? 'prepend' : how], target);
      for (const key of matchOn) this.#addTo('matchPropsOn', `${target}.${key}`);
    }
  }

  #addTo(list: ListName, path: string): void {
    this.metadata[list] = [...(this.metadata[list] ?? []), path];
  }

  #header(name: string): string[] {
    return this.#ctx
      .get(`X-Inertia-${name}`)
      .split(',')
      .map((part) => part.trim())
      .filter(Boolean);
  }
}

type ScrollValue =
  { nextCursor: string | null } | { page: number; pageSize: number; totalCount: number };

function scrollPosition(value: ScrollValue, requested: unknown): object {
  if ('nextCursor' in value)
    return { previousPage: null, currentPage: requested ?? null, nextPage: value.nextCursor };
  const { page, pageSize, totalCount } = value;
  return {
    previousPage: page > 1 ? page - 1 : null,
    currentPage: page,
    nextPage: page * pageSize < totalCount ? page + 1 : null,
  };
}

function isComplete(tree: PropTree, sent: Values): boolean {
  return Object.entries(tree).every(
    ([name, node]) =>
      name in sent &&
      (node instanceof Prop || node instanceof z.ZodType || isComplete(node, sent[name] as Values)),
  );
}

function isWithin(path: string, ancestor: string): boolean {
  return path === ancestor || path.startsWith(`${ancestor}.`);
}
