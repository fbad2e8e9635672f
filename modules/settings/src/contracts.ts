import { defineContract, definePermissions } from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions('settings', ['manage', 'platform'], {
  platform: ['platform'],
});

export const Scope = z.enum(['application', 'tenant', 'user']);
export type Scope = z.output<typeof Scope>;

export const SettingOut = z.object({
  key: z.string(),
  label: z.string(),
  description: z.string().optional(),
  group: z.string(),
  type: z.enum(['text', 'number', 'boolean', 'choice', 'json', 'secret']),
  choices: z.array(z.string()).readonly().optional(),
  /** What holds in this scope. Null for a secret. */
  value: z.unknown(),
  /** Whether this scope has a value of its own. */
  isSet: z.boolean(),
});
export type SettingOut = z.output<typeof SettingOut>;

/** For the current tenant or user. It checks no permission. To read a value, use core's `Settings`. */
export interface SettingEditor {
  list(scope: Scope): Promise<SettingOut[]>;
  set(scope: Scope, key: string, value: unknown): Promise<void>;
  reset(scope: Scope, key: string): Promise<void>;
}
export const SettingEditor = defineContract<SettingEditor>('settings.editor');
