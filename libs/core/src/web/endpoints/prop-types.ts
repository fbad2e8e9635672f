import type { z } from 'zod';
import type { Json } from '../../kernel/schemas/json.ts';
import type { Prop } from './prop.ts';

export interface PropTree {
  readonly [name: string]: z.ZodType | Prop | PropTree;
}

/** The props that every page gets from the framework. */
export const SHARED_PROPS = ['shell', 'layout', 'errors'] as const;

export type WithoutSharedProps = {
  readonly [Name in (typeof SHARED_PROPS)[number]]?: `Every page has "${Name}". Rename this prop.`;
};

type Lazy<Value> = () => Value | PromiseLike<Value>;

/** What a view's handler returns. A function is called only if its prop is sent. */
export type PropValues<Tree> = {
  [Name in keyof Tree]: Tree[Name] extends Prop<infer Value, infer Late>
    ? Lazy<Value> | (Late extends true ? never : Value)
    : Tree[Name] extends z.ZodType<infer Value>
      ? Value | Lazy<Value>
      : PropValues<Tree[Name]>;
};

type Received<Tree> = {
  [Name in keyof Tree]: Tree[Name] extends Prop<infer Value, infer Late>
    ? Json<Value> | (Late extends true ? undefined : never)
    : Tree[Name] extends z.ZodType<infer Value>
      ? Json<Value>
      : Received<Tree[Name]>;
};

/**
 * A page component's props, inferred from its view. Import the view with `import type`, so that no
 * server code reaches the browser.
 *
 * @example
 * ```tsx
 * import type { Endpoint } from '@mortise/core';
 * import type { PageProps } from '@mortise/core/contracts';
 * import type { OrderOut } from '@mortise/orders/contracts';
 *
 * declare const show: Endpoint<{ order: typeof OrderOut }>;
 *
 * export default function Show({ order }: PageProps<typeof show>) {
 *   return <p>{order.total}</p>;
 * }
 * ```
 */
export type PageProps<View extends { readonly props?: unknown }> = Received<
  NonNullable<View['props']>
>;
