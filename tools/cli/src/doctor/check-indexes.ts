import { diagnostic, type LoadedModule } from '@mortise/core/tooling';
import { findUnindexed, type MigrationPlan, type Unindexed } from '@mortise/db/tooling';
import type { Finding } from './finding.ts';

/** Warns of each sort and filter that none of the indexes from the module's migrations serves. */
export function checkIndexes(module: LoadedModule, { indexes }: MigrationPlan): Finding[] {
  const files = new Map(module.tables.toReversed().map(({ table, file }) => [table, file]));
  return [...files].flatMap(([table, file]) =>
    findUnindexed(table, indexes).map((unindexed) =>
      diagnostic(
        'index-missing',
        file,
        `No index serves the ${unindexed.use} by "${unindexed.key}" of ${table.fullName}, so it slows down as the table grows.`,
        fixFor(module, unindexed),
        'warning',
      ),
    ),
  );
}

function fixFor({ name }: LoadedModule, { key, cause, target }: Unindexed): string {
  const migrate = `mortise migration ${name} "index ${key}"`;
  switch (cause) {
    case 'undeclared':
      return `Declare the sort with defineList, or add sorts: ['${key}'] to the table's options. Then run ${migrate}.`;
    case 'not-migrated':
      return `Run ${migrate}.`;
    case 'too-long':
      return `A value may be too long for an index. Make it a string of at most 650 characters, or give its column in defineList "indexed: true" if all values are short, and run ${migrate}. To do without an index, give it "indexed: false".`;
    case 'existing':
      return `Mortise does not migrate an existing table. Create an index on ${target} yourself, and then give the column "indexed: false" in defineList.`;
  }
}
