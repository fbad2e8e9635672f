import type { Context } from 'koa';
import { z } from 'zod';
import type { Runtime } from '../app/runtime.ts';
import { digest } from '../http/digest.ts';
import { localPath } from '../http/redirect.ts';
import { sendDocument } from './document.ts';
import { takeFlash } from './flash.ts';
import { prop } from './prop.ts';
import type { PropTree } from './prop-types.ts';
import { PropResolver } from './resolve-props.ts';
import { shellOf } from './shell.ts';
import type { Layout, Shell } from './shell-types.ts';

const HISTORY_COOKIE = 'mortise_history';
const SHARED = {
  shell: prop(z.unknown()).once(),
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
  ctx.set({ 'X-Inertia-Location': basePath + localPath(ctx.url), 'X-Inertia-Version': version });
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
  const own = await resolver.resolve(
    request.props,
    request.values,
    shortDigest([ctx.path, shell.user?.id, shell.tenant?.id, shell.language, shell.permissions]),
  );
  const { data: flash, errors = {}, errorBag, preserveFragment } = takeFlash(ctx);
  const bagged = errorBag && Object.keys(errors).length > 0 ? { [errorBag]: errors } : errors;
  const shared = await resolver.resolve(
    SHARED,
    { shell, layout, errors: bagged },
    shortDigest(shell),
  );

  const json = serialise({
    component,
    props: { ...own, ...shared },
    url: runtime.basePath + localPath(ctx.url),
    version: runtime.assets.current().version,
    ...resolver.metadata,
    sharedProps: Object.keys(SHARED),
    flash,
    preserveFragment,
    encryptHistory: !!shell.user,
    clearHistory: hasChangedHands(ctx, shell),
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

/** After a sign-out or a change of user or tenant, Back must not show the earlier pages. */
function hasChangedHands(ctx: Context, { user, tenant }: Shell): boolean {
  const [before, now] = [ctx.cookies.get(HISTORY_COOKIE), shortDigest([user?.id, tenant?.id])];
  if (before !== now && ctx.get('Purpose') !== 'prefetch')
    ctx.cookies.set(HISTORY_COOKIE, now, { sameSite: 'lax' });
  return before !== now;
}

function serialise(page: object): string {
  let hasBigIntegers = false;
  const json = JSON.stringify(page, (_key, value) => {
    hasBigIntegers ||= typeof value === 'bigint';
    return typeof value === 'bigint' ? { $bigint: String(value) } : value;
  });
  return hasBigIntegers ? `${json.slice(0, -1)},"preserveBigIntegers":true}` : json;
}

function shortDigest(value: unknown): string {
  return digest(value).slice(0, 16);
}
