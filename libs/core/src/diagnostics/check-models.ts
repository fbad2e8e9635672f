import { schemaOf } from '@mortise/db/tooling';
import type { LoadedModule } from '../modules/load-module.ts';
import { type Diagnostic, diagnostic } from './diagnostic.ts';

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
        `Stay in the schema "${schema}", and ask the other module through its contract.`,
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
