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

function allowed({ query: { scope }, access }: { query: { scope: Scope }; access: Access }): Scope {
  if (scope !== 'user') access.require(scope === 'tenant' ? can.manage : can.platform);
  return scope;
}

export const listSettings = endpoint({
  ...scoped,
  route: 'GET /',
  returns: props.settings,
  handle: (input) => input.editor.list(allowed(input)),
});

export const setSetting = endpoint({
  ...scoped,
  route: 'PUT /:key',
  body: Value,
  handle: (input) => input.editor.set(allowed(input), input.params.key, input.body.value),
});

export const resetSetting = endpoint({
  ...scoped,
  route: 'DELETE /:key',
  handle: (input) => input.editor.reset(allowed(input), input.params.key),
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
    const scope = allowed({
      query: { scope: query.level === 'tenant' ? 'tenant' : 'application' },
      access,
    });
    return { scope, settings: () => editor.list(scope) };
  },
});

export const submitValue = action({
  ...scoped,
  route: 'PUT /:key',
  body: Value,
  handle: async (input) => {
    await input.editor.set(allowed(input), input.params.key, input.body.value);
    return back({ success: 'settings.saved' });
  },
});

export const submitReset = action({
  ...scoped,
  route: 'DELETE /:key',
  handle: async (input) => {
    await input.editor.reset(allowed(input), input.params.key);
    return back({ success: 'settings.wasReset' });
  },
});
