import type { Context } from 'koa';
import { z } from 'zod';
import type { Runtime } from '../../app/runtime.ts';
import { prop } from '../endpoints/prop.ts';
import { type PropTree, SHARED_PROPS } from '../endpoints/prop-types.ts';
import { localPath } from '../endpoints/redirect.ts';
import type { Layout, Shell } from '../shell/shell.ts';
import { shellOf } from './build-shell.ts';
import { sendDocument } from './document.ts';
import { putFlash, takeFlash } from './flash.ts';
import { PropResolver } from './prop-resolver.ts';
import { withoutTenantParam, withTenantParam } from './tenant-param.ts';

const HISTORY_COOKIE = 'mortise_history';
const SHARED = {
  shell: prop(z.unknown()).once({ key: 'shell' }),
  layout: prop(z.string()).always(),
  errors: prop(z.unknown()).always(),
};

interface PageRequest {
  readonly component: string;
  readonly layout: Layout;
  readonly props: PropTree;
  readonly values: unknown;
  readonly status?: number;
}

export function isInertia(ctx: Context): boolean {
  return ctx.get('X-Inertia') === 'true';
}

/** Tells a tab from before a deploy to load the page anew. The flash stays for that load. */
export function answerStaleVersion({ assets, basePath }: Runtime, ctx: Context): boolean {
  const { version } = assets.current();
  const known = ctx.get('X-Inertia-Version');
  if (!isInertia(ctx) || !known || known === version) return false;
  ctx.body = '';
  ctx.status = 409;
  const tenant = ctx.state.linkedTenant ?? ctx.get('X-Tenant');
  const url = withTenantParam(basePath + localPath(ctx.url), tenant);
  ctx.set({ 'X-Inertia-Location': url, 'X-Inertia-Version': version });
  putFlash(ctx, undefined, { fullVisit: true });
  return true;
}

export async function renderPage(
  runtime: Runtime,
  ctx: Context,
  request: PageRequest,
): Promise<void> {
  const { component, layout } = request;
  const shell = await shellOf(runtime);
  const resolver = new PropResolver(ctx, request.status ? '-' : component, (err) =>
    runtime.logger.error({ err }, 'A deferred prop failed'),
  );
  const own = await resolver.resolve(request.props, request.values, [
    shell.user?.id,
    shell.tenant?.id,
    shell.language,
    shell.permissions,
  ]);
  const { data: flash, errors = {}, errorBag, preserveFragment } = takeFlash(ctx) ?? {};
  const bagged = errorBag && Object.keys(errors).length > 0 ? { [errorBag]: errors } : errors;
  const shared = await resolver.resolve(SHARED, { shell, layout, errors: bagged }, shell);

  const json = serialise({
    component,
    props: { ...own, ...shared },
    url: runtime.basePath + withoutTenantParam(localPath(ctx.url)),
    version: runtime.assets.current().version,
    ...resolver.metadata,
    sharedProps: SHARED_PROPS,
    flash,
    preserveFragment,
    encryptHistory: !!shell.user,
    clearHistory: hasUserChanged(ctx, shell),
  });
  if (isInertia(ctx)) {
    ctx.set('X-Inertia', 'true');
    ctx.type = 'json';
    ctx.body = json;
  } else {
    await sendDocument(runtime, ctx, { component, shell, json });
  }
  ctx.status = request.status ?? 200;
}

/**
 * After a sign-out or a change of user, Back must not show the earlier pages. The browser's other
 * tabs learn of it by reading the cookie. A change of tenant concerns one tab, which sees to it.
 */
function hasUserChanged(ctx: Context, { user }: Shell): boolean {
  const now = `user:${encodeURIComponent(user?.id ?? '')}`;
  const hasChanged = ctx.cookies.get(HISTORY_COOKIE) !== now;
  if (hasChanged && ctx.get('Purpose') !== 'prefetch')
    ctx.cookies.set(HISTORY_COOKIE, now, { sameSite: 'lax', httpOnly: false });
  return hasChanged;
}

function serialise(page: object): string {
  let hasBigIntegers = false;
  const json = JSON.stringify(page, (_key, value) => {
    hasBigIntegers ||= typeof value === 'bigint';
    return typeof value === 'bigint' ? { $bigint: String(value) } : value;
  });
  return hasBigIntegers ? `${json.slice(0, -1)},"preserveBigIntegers":true}` : json;
}
