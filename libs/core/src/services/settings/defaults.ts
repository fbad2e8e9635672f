import { defineContract } from '../../kernel/injection/contract.ts';
import type { Flags } from './flag.ts';
import type { Settings } from './setting.ts';

/** Each setting's and flag's value from the code and the environment, without stored overrides. */
export type Defaults = Settings & Flags;

/** Injects the values that a provider of `Settings` or `Flags` falls back on. Every app has it. */
export const Defaults = defineContract<Defaults>('core.defaults');
