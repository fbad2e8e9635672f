import type { Context } from 'koa';
import type { Runtime } from '../../app/runtime.ts';
import { every } from '../../kernel/injection/contract.ts';
import { Access, Authenticator } from '../../services/access/identity.ts';
import { redirect } from '../endpoints/redirect.ts';
import { renderPage } from '../inertia/page-renderer.ts';
import { sendRedirect } from '../inertia/redirect-sender.ts';
import { menusOf } from '../shell/menus.ts';

/** Answers `/` when no module does: with the first page in the caller's menu, if there is one. */
export async function showHome(runtime: Runtime, ctx: Context): Promise<void> {
  const { container } = runtime;
  if (runtime.mount || container.get(every(Authenticator)).length > 0)
    container.get(Access).requireUser();
  const first = (await menusOf(runtime)).appSidebar.find(({ href }) => href !== '/');
  if (first) return sendRedirect(runtime, ctx, redirect(first.href));
  return renderPage(runtime, ctx, {
    component: 'core/welcome',
    layout: 'app',
    props: {},
    values: {},
  });
}
