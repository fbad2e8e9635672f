import type { Context } from 'koa';
import { z } from 'zod';
import type { Logger } from '../../services/logging/logger.ts';
import type { Assets } from '../assets/assets.ts';
import { prop } from '../endpoints/prop.ts';
import { type PropTree, SHARED_PROPS } from '../endpoints/prop-types.ts';
import { localPath } from '../http/urls.ts';
import type { Layout, Shell } from '../shell/shell.ts';
import { sendDocument } from './document.ts';
import { putFlash, takeFlash } from './flash.ts';
import { PropResolver } from './prop-resolver.ts';
import { isInertia, isPartialReloadOf, isPrefetch } from './protocol.ts';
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
  /** Set for an error page. */
  readonly status?: number;
}

interface RendererOptions {
  readonly assets: Assets;
  readonly basePath: string;
  readonly isDevelopment: boolean;
  readonly logger: Logger;
  readonly currentShell: () => Promise<Shell>;
}

/** Responds with a page: as HTML on a first load, and as Inertia's page object after that. */
export class PageRenderer {
  readonly #options: RendererOptions;

  constructor(options: RendererOptions) {
    this.#options = options;
  }

  /** Whether the request comes from a tab that loaded its scripts before a deploy. */
  isOutdated(ctx: Context): boolean {
    const clientVersion = ctx.get('X-Inertia-Version');
    if (!isInertia(ctx) || !clientVersion) return false;
    return clientVersion !== this.#options.assets.current().version;
  }

  /** Tells the tab to reload the page. The flash is kept for that load. */
  requestReload(ctx: Context): void {
    const { assets, basePath } = this.#options;
    ctx.body = '';
    ctx.status = 409;
    const tenant = ctx.state.linkedTenant ?? ctx.get('X-Tenant');
    const url = withTenantParam(basePath + localPath(ctx.url), tenant);
    ctx.set({ 'X-Inertia-Location': url, 'X-Inertia-Version': assets.current().version });
    putFlash(ctx, undefined, { fullVisit: true });
  }

  async render(ctx: Context, request: PageRequest): Promise<void> {
    const { assets, basePath, isDevelopment, logger, currentShell } = this.#options;
    const { component, layout, status } = request;
    const shell = await currentShell();
    // An error page is always sent whole.
    const isPartial = !status && isPartialReloadOf(ctx, component);
    const resolver = new PropResolver(ctx, {
      isPartial,
      onRescue: (err) => logger.error({ err }, 'A deferred prop failed'),
    });
    const onceScope = [shell.user?.id, shell.tenant?.id, shell.language, shell.permissions];
    const own = await resolver.resolve(request.props, request.values, onceScope);
    const { data: flash, errors = {}, errorBag, preserveFragment } = takeFlash(ctx) ?? {};
    const bagged = errorBag && Object.keys(errors).length > 0 ? { [errorBag]: errors } : errors;
    const shared = await resolver.resolve(SHARED, { shell, layout, errors: bagged }, shell);

    const build = assets.current();
    const json = serialize({
      component,
      props: { ...own, ...shared },
      url: basePath + withoutTenantParam(localPath(ctx.url)),
      version: build.version,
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
      await sendDocument(ctx, { component, shell, json, build, basePath, isDevelopment });
    }
    ctx.status = status ?? 200;
  }
}

/**
 * After a sign-out or a change of user, Back must not show the earlier pages. The browser's other
 * tabs learn of it by reading the cookie. A change of tenant concerns one tab, which clears its own history.
 */
function hasUserChanged(ctx: Context, { user }: Shell): boolean {
  const now = `user:${encodeURIComponent(user?.id ?? '')}`;
  const hasChanged = ctx.cookies.get(HISTORY_COOKIE) !== now;
  if (hasChanged && !isPrefetch(ctx))
    ctx.cookies.set(HISTORY_COOKIE, now, { sameSite: 'lax', httpOnly: false });
  return hasChanged;
}

function serialize(page: object): string {
  let hasBigIntegers = false;
  const json = JSON.stringify(page, (_key, value) => {
    hasBigIntegers ||= typeof value === 'bigint';
    return typeof value === 'bigint' ? { $bigint: String(value) } : value;
  });
  return hasBigIntegers ? `${json.slice(0, -1)},"preserveBigIntegers":true}` : json;
}
