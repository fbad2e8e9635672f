// For hosts, commands and test kits. Module code needs none of this.

export { restoreBackup } from './backup/restore-backup.ts';
export { writeBackup } from './backup/write-backup.ts';
export { connectionOptions } from './connection/connection-options.ts';
export { isUnverified } from './connection/tls-options.ts';
export { freePort } from './embedded/cluster.ts';
export type { PostgresServer } from './embedded/embedded-postgres.ts';
export { startEmbeddedPostgres, startScratchPostgres } from './embedded/embedded-postgres.ts';
export { migrationFileName } from './migrations/files.ts';
export { type MigrationSource, type MigrationStatus, Migrator } from './migrations/migrator.ts';
export { firstMigration, type MigrationPlan, planMigration } from './migrations/plan.ts';
export { TableModel } from './tables/define-table.ts';
export { schemaOf } from './tables/naming.ts';
export type { Table } from './tables/table.ts';
