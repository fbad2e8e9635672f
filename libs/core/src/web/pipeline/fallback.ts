import type { Context, Middleware } from 'koa';
import { DomainError, NotFoundError } from '../../kernel/errors/domain-errors.ts';
import type { Container } from '../../kernel/injection/container.ts';
import { every } from '../../kernel/injection/contract.ts';
import { Access } from '../../services/access/access.ts';
import { Authenticator } from '../../services/access/identity.ts';
import { redirect } from '../endpoints/redirect.ts';
import type { PageRenderer } from '../inertia/page-renderer.ts';
import type { RedirectSender } from '../inertia/redirect-sender.ts';
import type { Menus } from '../shell/shell.ts';

interface FallbackOptions {
  readonly container: Container;
  readonly isMounted: boolean;
  readonly pages: PageRenderer;
  readonly redirects: RedirectSender;
  readonly currentMenus: () => Promise<Menus>;
  readonly allowedMethods: (path: string) => string[];
}

/** Handles what no module does: the default home page, and else 404 or 405. */
export function fallback(options: FallbackOptions): Middleware {
  return (ctx) => {
    if (ctx.path === '/' && ctx.method === 'GET') return showHome(options, ctx);
    const allowed = options.allowedMethods(ctx.path);
    if (allowed.length === 0) throw new NotFoundError();
    ctx.set('Allow', allowed.join(', '));
    throw new DomainError(405, 'core.errors.methodNotAllowed');
  };
}

/** Redirects to the first page in the caller's menu, if there is one. */
async function showHome(options: FallbackOptions, ctx: Context): Promise<void> {
  const { container, isMounted, pages, redirects } = options;
  const hasSignIn = isMounted || container.get(every(Authenticator)).length > 0;
  if (hasSignIn) container.get(Access).requireUser();
  const { appSidebar } = await options.currentMenus();
  const first = appSidebar.find(({ href }) => href !== '/');
  if (first) return redirects.send(ctx, redirect(first.href));
  return pages.render(ctx, { component: 'core/welcome', layout: 'app', props: {}, values: {} });
}
