import { DbError } from '../errors/errors.ts';
import { type MixinDefinition, TRAITS } from './mixin-rules.ts';

interface Definition {
  readonly fullName: string;
  readonly mixins: readonly MixinDefinition[];
  readonly policy?: object;
}

/** Finds a table's definition for a query or an error that has only the table's name. */
export class TableRegistry<Table extends Definition> {
  readonly #definitions = new Map<string, Table[]>();

  /** Rises with each definition, for caches of what is derived from them all. */
  revision = 0;

  all(): Table[] {
    return [...this.#definitions.values()].flat();
  }

  add(table: Table): void {
    this.revision++;
    this.#definitions.set(table.fullName, [table, ...this.definitionsOf(table.fullName)]);
  }

  /** Newest first. There are several only where `defineTable` named one table more than once. */
  definitionsOf(fullName: string): readonly Table[] {
    return this.#definitions.get(fullName) ?? [];
  }

  /** Of several definitions, the one with all of their mixins, so that none takes a rule away. */
  find(fullName: string): Table | undefined {
    const all = this.definitionsOf(fullName);
    if (all.length <= 1) return all[0];
    const required = all.flatMap(({ mixins }) => mixins);
    const needsPolicy = all.some(({ policy }) => policy);
    const strictest = all.find(
      ({ mixins, policy }) => includesAll(mixins, required) && (policy || !needsPolicy),
    );
    if (strictest) return strictest;
    throw new DbError(
      'invalid_model',
      `${fullName} is defined more than once, with different mixins. Keep one defineTable for it.`,
    );
  }
}

export function includesAll(
  mixins: readonly MixinDefinition[],
  required: readonly MixinDefinition[],
): boolean {
  return required.every((wanted) => mixins.some((mixin) => isSameMixin(mixin, wanted)));
}

/** A custom mixin declares no traits, so its name is all that identifies it. */
function isSameMixin(a: MixinDefinition, b: MixinDefinition): boolean {
  return a[TRAITS] || b[TRAITS] ? a[TRAITS] === b[TRAITS] : a.name === b.name;
}
