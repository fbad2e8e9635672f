export type { Knex } from 'knex';
export { raw, ref } from 'objection';
export type { Change, ChangeListener } from './changes/change.ts';
export { currentKnex, Database, type DatabaseOptions } from './connection/database.ts';
export {
  ConstraintError,
  DatabaseUnavailableError,
  DbError,
  RowNotFoundError,
  TenantError,
  UnsupportedQueryError,
  VersionConflictError,
} from './errors.ts';
export { Audited } from './mixins/audited.ts';
export { compose, defineMixin, type Mixin, type MixinContext } from './mixins/define-mixin.ts';
export { MultiTenant } from './mixins/multi-tenant.ts';
export { SoftDeletes } from './mixins/soft-deletes.ts';
export { Versioned } from './mixins/versioned.ts';
export type { CursorPage, CursorRequest, Page, PageRequest } from './queries/pages.ts';
export { Repository } from './queries/repository.ts';
export { allOf, anyOf, not, type Specification } from './queries/specification.ts';
export {
  acrossTenants,
  currentDatabase,
  currentTenantId,
  currentUserId,
  DEFAULT_TENANT,
  withTenant,
  withUser,
} from './scope/scope.ts';
export { type Column, column, type RowOf } from './tables/column.ts';
export { defineTable, type TableClass, type TableModel } from './tables/define-table.ts';
export type { TableQuery } from './tables/table-query.ts';
export { holdLock } from './units/hold-lock.ts';
export { afterCommit, independently, savepoint, unitOfWork } from './units/unit-of-work.ts';
export { serializeJson, toStorable } from './values/json.ts';
