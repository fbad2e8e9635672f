import { Access, action, back, endpoint, view } from '@mortise/core';
import { AtLevel } from '@mortise/core/contracts';
import { z } from 'zod';
import { can, Scope, SettingEditor, SettingOut } from '../contracts.ts';

const uses = { editor: SettingEditor, access: Access };
const Value = z.object({ value: z.unknown() });
const InScope = z.object({ scope: Scope });
const props = { scope: Scope, settings: z.array(SettingOut) };

/** Everyone has settings of their own, so the scope decides which permission is needed. */
const scoped = { anyUser: true, query: InScope, uses };

function requireAccess(access: Access, scope: Scope): void {
  if (scope === 'tenant') access.require(can.manage);
  if (scope === 'application') access.require(can.platform);
}

export const listSettings = endpoint({
  ...scoped,
  route: 'GET /',
  returns: props.settings,
  handle: ({ query, editor, access }) => {
    requireAccess(access, query.scope);
    return editor.list(query.scope);
  },
});

export const setSetting = endpoint({
  ...scoped,
  route: 'PUT /:key',
  body: Value,
  handle: ({ query, params, body, editor, access }) => {
    requireAccess(access, query.scope);
    return editor.set(query.scope, params.key, body.value);
  },
});

export const resetSetting = endpoint({
  ...scoped,
  route: 'DELETE /:key',
  handle: ({ query, params, editor, access }) => {
    requireAccess(access, query.scope);
    return editor.reset(query.scope, params.key);
  },
});

export const personal = view({
  route: 'GET /',
  page: 'settings/edit',
  anyUser: true,
  props,
  uses,
  handle: ({ editor }) => ({ scope: 'user' as const, settings: () => editor.list('user') }),
});

export const shared = view({
  prefix: '/admin/settings',
  route: 'GET /',
  page: 'settings/edit',
  permission: can.manage,
  query: AtLevel,
  props,
  uses,
  handle: ({ query, editor, access }) => {
    const scope: Scope = query.level === 'tenant' ? 'tenant' : 'application';
    requireAccess(access, scope);
    return { scope, settings: () => editor.list(scope) };
  },
});

export const submitValue = action({
  ...scoped,
  route: 'PUT /:key',
  body: Value,
  handle: async ({ query, params, body, editor, access }) => {
    requireAccess(access, query.scope);
    await editor.set(query.scope, params.key, body.value);
    return back({ success: 'settings.saved' });
  },
});

export const submitReset = action({
  ...scoped,
  route: 'DELETE /:key',
  handle: async ({ query, params, editor, access }) => {
    requireAccess(access, query.scope);
    await editor.reset(query.scope, params.key);
    return back({ success: 'settings.wasReset' });
  },
});
