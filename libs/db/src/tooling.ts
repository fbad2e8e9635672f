// For hosts, commands and test kits. Module code needs none of this.

export { hiddenFieldsOf } from './compiler/policies/field-rules.ts';
export { tablesWithPolicy } from './compiler/policies/raw-sql.ts';
export { connectionOptions } from './driver/connecting/connection-options.ts';
export { isUnverified } from './driver/connecting/tls-options.ts';
export { baseModelOf, TableModel } from './models/define-table.ts';
export { allowedActions, seesAllRows } from './repositories/relations/allowed-actions.ts';
export { findLabels } from './repositories/relations/labels.ts';
export { checkTable } from './schema/check-table.ts';
export { schemaOf } from './schema/naming.ts';
export { relationsOf, withImplicitTables } from './schema/relations.ts';
export { findTable, type Table } from './schema/table.ts';
export { restoreBackup } from './tooling/backup/restore-backup.ts';
export { writeBackup } from './tooling/backup/write-backup.ts';
export { freePort } from './tooling/embedded/cluster.ts';
export {
  type PostgresServer,
  startEmbeddedPostgres,
  startScratchPostgres,
} from './tooling/embedded/embedded-postgres.ts';
export { migrationFileName } from './tooling/migrations/files.ts';
export {
  type MigrationSource,
  type MigrationStatus,
  Migrator,
} from './tooling/migrations/migrator.ts';
export { firstMigration, type MigrationPlan, planMigration } from './tooling/migrations/plan.ts';
export { isInstalled, isSystem, withActor, withoutPolicies } from './work/actor.ts';
