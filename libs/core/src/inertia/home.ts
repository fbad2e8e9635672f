import type { Context } from 'koa';
import { Access, Authenticator } from '../access/identity.ts';
import type { Runtime } from '../app/runtime.ts';
import { every } from '../contracts/contract.ts';
import { redirect } from '../http/redirect.ts';
import { menusOf } from '../menus/menus.ts';
import { renderPage } from './render-page.ts';
import { sendRedirect } from './send-redirect.ts';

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
