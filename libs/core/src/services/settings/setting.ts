import { z } from 'zod';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { MessageKey } from '../../kernel/names/names.ts';

interface Described {
  /** `<module>.<name>`. For `orders.pageSize`, `MORTISE_SETTING_ORDERS_PAGE_SIZE` sets the default. */
  readonly key: string;
  /** The label of its input. */
  readonly label: MessageKey;
  /** A hint below its input. */
  readonly description?: MessageKey;
  /** The heading under which it is listed. */
  readonly group?: MessageKey;
  /** The narrowest level at which it may differ. */
  readonly scope: 'application' | 'tenant' | 'user';
}

interface OfType<Type extends string, Value> {
  /** Decides its input on the settings page. A `secret` is stored encrypted and never shown. */
  readonly type: Type;
  /** The value while nothing overrides it. */
  readonly default: Value;
}

interface NumberSetting extends OfType<'number', number> {
  /** The lowest allowed value. */
  readonly min?: number;
  /** The highest allowed value. */
  readonly max?: number;
}

interface ChoiceSetting extends OfType<'choice', string> {
  /** The allowed values. */
  readonly choices: readonly string[];
}

interface JsonSetting extends OfType<'json', unknown> {
  /** Validates each value, and gives it its type. */
  readonly schema: z.ZodType;
}

type Typed =
  | OfType<'text' | 'secret', string>
  | OfType<'boolean', boolean>
  | NumberSetting
  | ChoiceSetting
  | JsonSetting;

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

/** A typed setting, as `defineSetting` returns it. */
export interface Setting<Value = unknown> extends Described {
  /** Decides its input on the settings page. A `secret` is stored encrypted and never shown. */
  readonly type: Typed['type'];
  /** The value while nothing overrides it. */
  readonly default: Value;
  /** The allowed values of a `choice`. */
  readonly choices?: readonly string[];
  /** Validates each value that is stored for it. */
  readonly schema: z.ZodType<Value>;
}

/**
 * Declares a setting that admins or users can change. List it in a module's `settings`, and read
 * it with `Settings`. A `number` takes `min` and `max`, a `choice` needs `choices`, and a `json`
 * needs a `schema`.
 *
 * @throws TypeError if the default is not a valid value.
 * @example
 * ```ts
 * import { defineSetting } from '@mortise/core/contracts';
 *
 * export const pageSize = defineSetting({
 *   key: 'orders.pageSize',
 *   label: 'orders.menu.orders',
 *   scope: 'user',
 *   type: 'number',
 *   min: 5,
 *   default: 20,
 * });
 * ```
 */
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

/** Reads settings. */
export interface Settings {
  /**
   * The setting's value for the current user and tenant.
   *
   * @throws Error if no module lists it in its `settings`.
   */
  get<Value>(setting: Setting<Value>): Promise<Value>;
}

/** Injects the settings. Every app has it, and the settings module adds stored values. */
export const Settings = defineContract<Settings>('core.settings');
