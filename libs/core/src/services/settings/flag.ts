import { defineContract } from '../../kernel/injection/contract.ts';
import type { MessageKey } from '../../kernel/names/names.ts';

export interface Flag {
  /** `<module>.<name>` */
  readonly key: string;
  readonly label: MessageKey;
  readonly default: boolean;
}

export function defineFlag(flag: Omit<Flag, 'default'> & { readonly default?: boolean }): Flag {
  return { default: false, ...flag };
}

export interface Flags {
  /** Whether it is on for the current user and tenant. */
  isOn(flag: Flag): Promise<boolean>;
}

export const Flags = defineContract<Flags>('core.flags');
