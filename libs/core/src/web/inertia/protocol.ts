import type { Context } from 'koa';

/** Whether Inertia's client sent the request, and so expects a page object and not HTML. */
export function isInertia(ctx: Context): boolean {
  return ctx.get('X-Inertia') === 'true';
}

/** Whether the request asks only for validation of a form, as Laravel's Precognition defines it. */
export function isPrecognition(ctx: Context): boolean {
  return ctx.get('Precognition') === 'true';
}

export function isPrefetch(ctx: Context): boolean {
  return ctx.get('Purpose') === 'prefetch';
}

export function isPartialReloadOf(ctx: Context, component: string): boolean {
  return !!ctx.get('X-Inertia') && ctx.get('X-Inertia-Partial-Component') === component;
}
