import { z } from 'zod';
import { type Environment, parseEnvironment } from '../../kernel/config/environment.ts';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import type { Flag, Flags } from './flag.ts';
import type { Setting, Settings } from './setting.ts';

/** Each setting's and flag's default, or what the environment puts in its place. */
export class DeclaredValues implements Settings, Flags {
  readonly #values = new Map<Setting | Flag, unknown>();

  constructor(settings: readonly Setting[], flags: readonly Flag[], environment: Environment) {
    const read = (item: Setting | Flag, kind: string, schema: z.ZodType) => {
      const suffix = item.key.replace(/[A-Z]/g, '_$&').replace(/\W/g, '_').toUpperCase();
      const name = `MORTISE_${kind}_${suffix}`;
      const value = parseEnvironment(z.object({ [name]: schema.optional() }), environment)[name];
      this.#values.set(item, value === undefined ? item.default : value);
    };
    for (const flag of flags) read(flag, 'FLAG', z.boolean());
    for (const setting of settings) {
      const { type, schema } = setting;
      const fromText = type === 'json' ? z.string().transform(parseJson).pipe(schema) : schema;
      read(setting, 'SETTING', fromText);
    }
  }

  async get<Value>(setting: Setting<Value>): Promise<Value> {
    return this.#declared(setting, 'settings') as Value;
  }

  async isOn(flag: Flag): Promise<boolean> {
    return this.#declared(flag, 'flags') as boolean;
  }

  #declared(item: Setting | Flag, list: string): unknown {
    if (this.#values.has(item)) return this.#values.get(item);
    throw new SetupError(`"${item.key}" is not declared. Add it to the ${list} of its module.`);
  }
}

function parseJson(text: string, context: z.RefinementCtx): unknown {
  try {
    return JSON.parse(text);
  } catch {
    context.addIssue('Not valid JSON');
    return z.NEVER;
  }
}
