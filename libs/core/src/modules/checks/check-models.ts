import { relative } from 'node:path';
import { schemaOf } from '@mortise/db/tooling';
import { type Diagnostic, diagnostic } from '../../kernel/errors/diagnostic.ts';
import type { LoadedModule } from '../loading/load-module.ts';

export function* checkModels({ name, tables }: LoadedModule): Generator<Diagnostic> {
  const schema = schemaOf(name ?? '');
  for (const { table, file, related } of tables) {
    const referenced = [...table.columns.values()].flatMap(({ type }) =>
      type.kind === 'reference' ? type.table : [],
    );
    const foreign = [table.fullName, ...related, ...referenced].find(
      (target) => target.includes('.') && !target.startsWith(`${schema}.`),
    );
    if (foreign && !table.options.existing) {
      yield diagnostic(
        'model-foreign-schema',
        file,
        `A model of ${name} reaches ${foreign}.`,
        `Stay in the schema "${schema}", and call the other module through its contract.`,
      );
    }
    if (table.isTenantOwned === !!table.options.global) {
      yield diagnostic(
        'model-tenancy-undeclared',
        file,
        `${table.fullName} must be either tenant-owned or global.`,
        'Compose it with MultiTenant, or else pass { global: true } to defineTable.',
      );
    }
  }
}

/** A model follows its own definition, so one with fewer mixins would be a way to bypass the others. */
export function* checkRepeatedTables(modules: readonly LoadedModule[]): Generator<Diagnostic> {
  const models = modules.flatMap(({ tables }) => tables);
  for (const [fullName, [first, ...others]] of Map.groupBy(models, ({ table }) => table.fullName)) {
    const differing = first && others.find(({ table }) => !table.hasSameMixinsAs(first.table));
    if (!differing) continue;
    yield diagnostic(
      'model-defined-twice',
      differing.file,
      `${fullName} is defined here and in ${relative('.', first.file)}, with different mixins.`,
      'Keep one defineTable for it, and extend that model for a second class.',
    );
  }
}
