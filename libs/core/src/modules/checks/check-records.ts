import { DbError } from '@mortise/db';
import { checkTable, relationsOf, type Table } from '@mortise/db/tooling';
import { type Diagnostic, diagnostic } from '../../kernel/errors/diagnostic.ts';
import { permissionsOf } from '../../services/access/permissions.ts';
import { Member } from '../../services/records/entity.ts';
import type { LoadedModule } from '../loading/load-module.ts';

/** Checks the relations, policies and attachments that models declare. */
export function* checkRecords(modules: readonly LoadedModule[]): Generator<Diagnostic> {
  const models = modules.flatMap(({ tables }) => tables);
  const entities = new Set([Member.name, ...models.map(({ table }) => table.fullName)]);
  const permissions = new Set(
    modules.flatMap(({ definition }) =>
      permissionsOf(definition.permissions).map(({ name }) => name),
    ),
  );
  for (const { table, file } of models) {
    try {
      checkTable(table);
    } catch (error) {
      if (!(error instanceof DbError)) throw error;
      yield diagnostic(
        'model-invalid',
        file,
        error.message,
        'See the guides on relations and policies.',
      );
      continue;
    }
    for (const [name, { target }] of relationsOf(table)) {
      if (!target.entity || entities.has(target.name)) continue;
      yield diagnostic(
        'entity-missing',
        file,
        `${name} refers to the entity "${target.name}", and no installed module has that table.`,
        "Add its module to the host's dependencies, or correct the name in defineEntity.",
      );
    }
    for (const permission of permissionsNamedBy(table).filter((name) => !permissions.has(name))) {
      yield diagnostic(
        'permission-undeclared',
        file,
        `No module declares the permission "${permission}".`,
        'Add it to the permissions of its module, or correct the name.',
      );
    }
  }
}

function permissionsNamedBy({ policy, files }: Table): string[] {
  return [
    ...Object.values(policy?.fields ?? {}).flatMap((rule) => Object.values(rule ?? {})),
    ...[...files.values()].flatMap(({ view, edit }) => [view, edit]),
  ];
}
