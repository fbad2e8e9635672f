export type {
  /** Knex's own type, as `currentKnex()` returns it and as a migration gets it. */
  Knex,
} from 'knex';
export {
  /** Objection's `raw`: SQL inside a model's query, with `?` for values and `??` for names. */
  raw,
  /** Objection's `ref`: names a column, or a part of a JSON column, where a value is expected. */
  ref,
} from 'objection';
export { applyDeleteRules } from './compiler/rules/delete-rules.ts';
export {
  currentDatabase,
  currentKnex,
  Database,
  type DatabaseOptions,
} from './database/database.ts';
export { holdLock } from './database/hold-lock.ts';
export {
  AccessDeniedError,
  ConstraintError,
  DatabaseUnavailableError,
  DbError,
  RowNotFoundError,
  TenantError,
  UnsupportedQueryError,
  VersionConflictError,
} from './errors/errors.ts';
export { definePolicy, ownedBy } from './models/define-policy.ts';
export { defineTable, type TableClass, type TableModel } from './models/define-table.ts';
export { Audited } from './models/mixins/audited.ts';
export { compose, defineMixin, type Mixin } from './models/mixins/define-mixin.ts';
export { MultiTenant } from './models/mixins/multi-tenant.ts';
export { SoftDeletes } from './models/mixins/soft-deletes.ts';
export { Versioned } from './models/mixins/versioned.ts';
export {
  type BelongsTo,
  belongsTo,
  files,
  type HasMany,
  hasMany,
  type ManyToMany,
  manyToMany,
} from './models/relations/declare-relations.ts';
export type { TableQuery } from './models/table-query.ts';
export type { CursorPage, CursorRequest, Page, PageRequest } from './repositories/lists/pages.ts';
export { allOf, anyOf, not, type Specification } from './repositories/lists/specification.ts';
export type { Allowed } from './repositories/relations/allowed-actions.ts';
export { Repository } from './repositories/repository.ts';
export { type Column, column, type RowOf } from './schema/columns/column.ts';
export { serializeJson, toStorable } from './schema/columns/json.ts';
export type { EntityType } from './schema/entity.ts';
export type { MixinContext } from './schema/mixin-rules.ts';
export type { Declaration } from './schema/relation-definition.ts';
export { addWordIndex, dropWordIndex } from './tooling/migrations/word-index.ts';
export { asSystem } from './work/actor.ts';
export type { Change, ChangeListener } from './work/change-feed.ts';
export {
  acrossTenants,
  currentTenantId,
  currentUserId,
  DEFAULT_TENANT,
  withTenant,
  withUser,
} from './work/scope.ts';
export { afterCommit, independently, savepoint, unitOfWork } from './work/unit-of-work.ts';
