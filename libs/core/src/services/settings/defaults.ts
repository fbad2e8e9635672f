import { defineContract } from '../../kernel/injection/contract.ts';
import type { Flags } from './flag.ts';
import type { Settings } from './setting.ts';

/** What the code and the environment say, for a module that stores values to fall back on. */
export type Defaults = Settings & Flags;
export const Defaults = defineContract<Defaults>('core.defaults');
