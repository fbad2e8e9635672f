import { currentTenantId } from '@mortise/db';
import type { Context } from 'koa';
import { z } from 'zod';
import type { Logger } from '../../services/logging/logger.ts';
import type { Assets } from '../assets/assets.ts';
import type { Build } from '../assets/build.ts';
import { shortHash } from '../assets/bundle.ts';
import { prop } from '../endpoints/prop.ts';
import { type PropTree, SHARED_PROPS } from '../endpoints/prop-types.ts';
import { localPath } from '../http/urls.ts';
import type { PageDelivery } from '../releases/page-delivery.ts';
import type { Layout, Shell } from '../shell/shell.ts';
import { type DocumentOptions, sendDocument } from './document.ts';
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

/** What the pages of an app are made of. */
export interface PageSources {
  readonly assets: Assets;
  readonly delivery: PageDelivery;
  readonly document: DocumentOptions;
  /** By module, what the policy of its pages allows beyond the default. */
  readonly sourcesByModule: ReadonlyMap<string, readonly string[]>;
}

interface RendererOptions extends PageSources {
  readonly logger: Logger;
  readonly currentShell: (build: Build) => Promise<Shell>;
}

/** Responds with a page: as HTML on a first load, and as Inertia's page object after that. */
export class PageRenderer {
  readonly #options: RendererOptions;

  constructor(options: RendererOptions) {
    this.#options = options;
  }

  /**
   * Tells a tab to load the page as a new document, if its scripts or its policy are not the
   * page's. Returns whether it did. The flash is kept for that load.
   */
  async reloadIfOutdated(ctx: Context, component: string): Promise<boolean> {
    const { delivery, document } = this.#options;
    const tabVersion = tabVersionOf(ctx);
    if (!tabVersion) return false;
    const version = this.#versionOf(await delivery.buildFor(currentTenantId()), component);
    if (tabVersion === version) return false;
    // The tab stays on this page, and a reload would lose what was typed there.
    if (ctx.get('X-Keep-Page') === encodeURI(component)) {
      ctx.set('X-Page-Outdated', 'true');
      return false;
    }
    ctx.body = '';
    ctx.status = 409;
    const tenant = ctx.state.linkedTenant ?? ctx.get('X-Tenant');
    const url = withTenantParam(document.basePath + localPath(ctx.url), tenant);
    ctx.set({ 'X-Inertia-Location': url, 'X-Inertia-Version': version });
    putFlash(ctx, undefined, { fullVisit: true });
    return true;
  }

  async render(ctx: Context, request: PageRequest): Promise<void> {
    const { document, logger, currentShell } = this.#options;
    const { component, layout, status } = request;
    const build = await this.#buildFor(request);
    const shell = await currentShell(build);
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

    const json = serialize({
      component,
      props: { ...own, ...shared },
      url: document.basePath + withoutTenantParam(localPath(ctx.url)),
      // A tab keeps the version of its document, so that it reloads once it can.
      version: tabVersionOf(ctx) || this.#versionOf(build, component),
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
      const sources = this.#sourcesOf(component);
      await sendDocument(ctx, document, { component, shell, json, build, sources });
    }
    ctx.status = status ?? 200;
  }

  async #buildFor({ status = 200 }: PageRequest): Promise<Build> {
    const { assets, delivery } = this.#options;
    // The database may be what has failed.
    if (status >= 500) return delivery.lastBuildFor(currentTenantId());
    const build = await delivery.buildFor(currentTenantId());
    await assets.share(build);
    return build;
  }

  /** A document keeps its policy, so a page with another one needs a new document. */
  #versionOf(build: Build, component: string): string {
    // In development, a page follows rebuilds by itself.
    const version = this.#options.document.isDevelopment ? 'development' : build.version;
    const sources = this.#sourcesOf(component);
    return sources.length > 0 ? `${version}-${shortHash(sources.join())}` : version;
  }

  #sourcesOf(component: string): readonly string[] {
    const { sourcesByModule } = this.#options;
    return sourcesByModule.get(component.split('/')[0] ?? '') ?? sourcesByModule.get('core') ?? [];
  }
}

function tabVersionOf(ctx: Context): string {
  return isInertia(ctx) ? ctx.get('X-Inertia-Version') : '';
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
