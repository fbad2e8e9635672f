import { savepoint } from '@mortise/db';
import type { Context } from 'koa';
import { z } from 'zod';
import { Prop } from './prop.ts';
import type { PropTree } from './prop-types.ts';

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

/** Decides which props one request gets, computes those alone, and notes how they merge. */
export class PropResolver {
  readonly metadata: PropsMetadata = {};
  readonly #ctx: Context;
  readonly #isPartial: boolean;
  readonly #onRescue: (error: unknown) => void;

  constructor(ctx: Context, component: string, onRescue: (error: unknown) => void) {
    this.#ctx = ctx;
    this.#isPartial =
      !!ctx.get('X-Inertia') && ctx.get('X-Inertia-Partial-Component') === component;
    this.#onRescue = onRescue;
  }

  /** `onceKey` stands for all that the values of once-props depend on. */
  async resolve(tree: PropTree, values: unknown, onceKey: string, parent = ''): Promise<Values> {
    const props: Values = {};
    for (const [name, node] of Object.entries(tree)) {
      const [path, given] = [parent + name, (values as Values | undefined)?.[name]];
      if (node instanceof Prop || node instanceof z.ZodType) {
        const prop = node instanceof Prop ? node : new Prop(node, {});
        if (this.#isSent(prop, path, onceKey))
          Object.assign(props, await this.#load(prop, path, name, given));
      } else {
        const nested = await this.resolve(node, given, onceKey, `${path}.`);
        if (!this.#isPartial || Object.keys(nested).length > 0) props[name] = nested;
      }
    }
    return props;
  }

  #isSent({ behaviour }: Prop, path: string, onceKey: string): boolean {
    const { sent, once, group = 'default' } = behaviour;
    const only = this.#header('Partial-Data');
    const isNamed = only.some((name) => isWithin(path, name) || isWithin(name, path));
    if (this.#isPartial && sent !== 'always') {
      if (this.#header('Partial-Except').some((name) => isWithin(path, name))) return false;
      if (!isNamed && (only.length > 0 || sent === 'optional')) return false;
    }
    if (once) {
      const key = `${path}:${onceKey}`;
      const expiresAt = once.seconds === undefined ? null : Date.now() + once.seconds * 1000;
      this.metadata.onceProps = { ...this.metadata.onceProps, [key]: { prop: path, expiresAt } };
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
      if (!prop.behaviour.rescue) throw error;
      this.#onRescue(error);
      this.#note('rescuedProps', path);
      return {};
    }
  }

  #describeMerge({ behaviour: { merge, scroll } }: Prop, path: string, value: unknown): void {
    const reset = this.#header('Reset').includes(path);
    if (scroll) {
      const position = scrollPosition(value as ScrollValue, this.#ctx.query[scroll.pageName]);
      this.metadata.scrollProps = {
        ...this.metadata.scrollProps,
        [path]: { ...scroll, ...position, reset },
      };
    }
    if (!merge || reset) return;
    const target = merge.at ? `${path}.${merge.at}` : path;
    const scrollsUp = scroll && this.#header('Infinite-Scroll-Merge-Intent')[0] === 'prepend';
    this.#note(MERGE_LISTS[scrollsUp ? 'prepend' : merge.how], target);
    if (merge.matchOn) this.#note('matchPropsOn', `${target}.${merge.matchOn}`);
  }

  #note(list: ListName, path: string): void {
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

function isWithin(path: string, ancestor: string): boolean {
  return path === ancestor || path.startsWith(`${ancestor}.`);
}
