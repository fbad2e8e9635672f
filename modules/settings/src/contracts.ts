import { defineContract, definePermissions } from '@mortise/core/contracts';
import { z } from 'zod';

/**
 * The permissions to `manage` a tenant's settings, and the platform-wide `platform` for the
 * application's. A user's own settings need none.
 */
export const can = definePermissions('settings', ['manage', 'platform'], {
  platform: ['platform'],
});

/**
 * Whom a stored value applies to. A user's value takes precedence over the tenant's, and that over
 * the application's.
 */
export const Scope = z.enum(['application', 'tenant', 'user']);
export type Scope = z.output<typeof Scope>;

/**
 * A setting as one scope sees it, with translated texts, its effective `value`, and in `isSet`
 * whether that scope has its own.
 */
export const SettingOut = z.object({
  key: z.string(),
  label: z.string(),
  description: z.string().optional(),
  group: z.string(),
  type: z.enum(['text', 'number', 'boolean', 'choice', 'json', 'secret']),
  choices: z.array(z.string()).readonly().optional(),
  /** The effective value in this scope, which may be inherited. Null for a secret. */
  value: z.unknown(),
  /** Whether this scope has a value of its own. */
  isSet: z.boolean(),
});
export type SettingOut = z.output<typeof SettingOut>;

/**
 * Lists and changes the settings of the application, the current tenant or the current user. It
 * checks no permission. To read a value, use core's `Settings`.
 *
 * @example
 * ```ts
 * import type { SettingEditor } from '@mortise/settings/contracts';
 *
 * export async function allowOnlyImages(editor: SettingEditor) {
 *   await editor.set('tenant', 'file-storage.allowedTypes', 'image/*');
 * }
 * ```
 */
export interface SettingEditor {
  /** Returns the settings that can be set in this scope, with their effective values. */
  list(scope: Scope): Promise<SettingOut[]>;
  /**
   * Validates a value and stores it for this scope. A secret is stored encrypted.
   * @throws `InvalidError` if the value does not fit the setting.
   * @throws `NotFoundError` if there is no such setting, or it cannot be set in this scope.
   * @throws `ForbiddenError` if the scope is `tenant` or `user` and there is no current one.
   */
  set(scope: Scope, key: string, value: unknown): Promise<void>;
  /**
   * Removes this scope's value, so that a wider scope's or the default applies again.
   * @throws `NotFoundError` if there is no such setting, or it cannot be set in this scope.
   * @throws `ForbiddenError` if the scope is `tenant` or `user` and there is no current one.
   */
  reset(scope: Scope, key: string): Promise<void>;
}

/** Inject this to get the service. The `settings` module provides it. */
export const SettingEditor = defineContract<SettingEditor>('settings.editor');
