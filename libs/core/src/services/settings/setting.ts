import { z } from 'zod';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { MessageKey } from '../../kernel/names/names.ts';

interface Described {
  /** `<module>.<name>` */
  readonly key: string;
  readonly label: MessageKey;
  readonly description?: MessageKey;
  readonly group?: MessageKey;
  /** The narrowest level at which it may differ. */
  readonly scope: 'application' | 'tenant' | 'user';
}

type Typed =
  | { readonly type: 'text' | 'secret'; readonly default: string }
  | {
      readonly type: 'number';
      readonly default: number;
      readonly min?: number;
      readonly max?: number;
    }
  | { readonly type: 'boolean'; readonly default: boolean }
  | { readonly type: 'choice'; readonly default: string; readonly choices: readonly string[] }
  | { readonly type: 'json'; readonly default: unknown; readonly schema: z.ZodType };

type ValueOf<T extends Typed> = T extends { choices: readonly (infer Choice)[] }
  ? Choice
  : T extends { schema: z.ZodType<infer Value> }
    ? Value
    : {
        text: string;
        secret: string;
        number: number;
        boolean: boolean;
        choice: never;
        json: never;
      }[T['type']];

export interface Setting<Value = unknown> extends Described {
  readonly type: Typed['type'];
  readonly default: Value;
  readonly choices?: readonly string[];
  readonly schema: z.ZodType<Value>;
}

export function defineSetting<const T extends Described & Typed>(setting: T): Setting<ValueOf<T>> {
  const schema = schemaOf(setting);
  if (!schema.safeParse(setting.default).success) {
    throw new TypeError(`The default of the setting ${setting.key} is not one of its own values.`);
  }
  return { ...setting, schema } as unknown as Setting<ValueOf<T>>;
}

function schemaOf(setting: Typed): z.ZodType {
  switch (setting.type) {
    case 'number':
      return z
        .number()
        .min(setting.min ?? Number.MIN_SAFE_INTEGER)
        .max(setting.max ?? Number.MAX_SAFE_INTEGER);
    case 'boolean':
      return z.boolean();
    case 'choice':
      return z.enum(setting.choices);
    case 'json':
      return setting.schema;
    default:
      return z.string().max(10_000);
  }
}

export interface Settings {
  /** The value for the current user and tenant. */
  get<Value>(setting: Setting<Value>): Promise<Value>;
}

export const Settings = defineContract<Settings>('core.settings');
