// For hosts, commands and test kits. Module code needs none of this.

export { hiddenFieldsOf, readOnlyFieldsOf } from './compiler/policies/field-rules.ts';
export { tablesWithPolicy } from './compiler/policies/raw-sql.ts';
export { connectionOptions } from './driver/connecting/connection-options.ts';
export { isUnverified } from './driver/connecting/tls-options.ts';
export { baseModelOf, TableModel } from './models/define-table.ts';
export {
  filterValue,
  MAX_FILTER_VALUES,
  type Operator,
  operatorsOf,
} from './repositories/lists/filter-values.ts';
export type { FilterOperators, Filters } from './repositories/lists/pages.ts';
export { allowedActions, seesAllRows } from './repositories/relations/allowed-actions.ts';
export { findIdsByLabel } from './repositories/relations/label-lookup.ts';
export { findLabels } from './repositories/relations/labels.ts';
export type { Labelled, Loaded } from './repositories/relations/relation-loader.ts';
export { checkTable } from './schema/check-table.ts';
export type { ColumnDefinition, ColumnType } from './schema/columns/column.ts';
export { isTimeZone, startOfDay, startOfNextDay } from './schema/columns/days.ts';
export {
  fieldOfKey,
  isAlphabetical,
  listIndexedFields,
  sortColumnsOf,
} from './schema/listing.ts';
export type { Listing } from './schema/listing-definition.ts';
export { schemaOf } from './schema/naming.ts';
export { idsFieldOf } from './schema/relation-definition.ts';
export { relationOf, relationsOf, withImplicitTables } from './schema/relations.ts';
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
export { findUnindexed, type Unindexed } from './tooling/migrations/unindexed.ts';
export { afterUnit, cancelReadsOn, currentSignal } from './work/abandoned-reads.ts';
export {
  currentPolicyCaller,
  isInstalled,
  isSystem,
  withActor,
  withoutPolicies,
} from './work/actor.ts';
export { cancellably } from './work/unit-of-work.ts';
