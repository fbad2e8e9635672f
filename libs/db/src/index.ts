export type { Knex } from 'knex';
export { raw, ref } from 'objection';
export type { Change, ChangeListener } from './compiler/rules/describe-change.ts';
export { currentKnex, Database, type DatabaseOptions } from './database/database.ts';
export { holdLock } from './database/hold-lock.ts';
export {
  ConstraintError,
  DatabaseUnavailableError,
  DbError,
  RowNotFoundError,
  TenantError,
  UnsupportedQueryError,
  VersionConflictError,
} from './errors/errors.ts';
export { defineTable, type TableClass, type TableModel } from './models/define-table.ts';
export { Audited } from './models/mixins/audited.ts';
export {
  compose,
  defineMixin,
  type Mixin,
  type MixinContext,
} from './models/mixins/define-mixin.ts';
export { MultiTenant } from './models/mixins/multi-tenant.ts';
export { SoftDeletes } from './models/mixins/soft-deletes.ts';
export { Versioned } from './models/mixins/versioned.ts';
export type { TableQuery } from './models/table-query.ts';
export type { CursorPage, CursorRequest, Page, PageRequest } from './repositories/lists/pages.ts';
export { allOf, anyOf, not, type Specification } from './repositories/lists/specification.ts';
export { Repository } from './repositories/repository.ts';
export { type Column, column, type RowOf } from './schema/columns/column.ts';
export { serializeJson, toStorable } from './schema/columns/json.ts';
export {
  acrossTenants,
  currentDatabase,
  currentTenantId,
  currentUserId,
  DEFAULT_TENANT,
  withTenant,
  withUser,
} from './work/scope.ts';
export { afterCommit, independently, savepoint, unitOfWork } from './work/unit-of-work.ts';
