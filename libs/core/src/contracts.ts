// Safe in a browser: this is all that a module's contracts.ts needs.

export { type Contract, defineContract } from './kernel/injection/contract.ts';
export type { MessageKey, PageName, PermissionName, Translate } from './kernel/names/names.ts';
export { field } from './kernel/schemas/field.ts';
export type { Json } from './kernel/schemas/json.ts';
export { CursorQuery, cursorPaged, ListQuery, type Paged, paged } from './kernel/schemas/lists.ts';
export { AtLevel, Level, PLATFORM } from './services/access/level.ts';
export { definePermissions } from './services/access/permissions.ts';
export { UserDeleted } from './services/accounts/user-deleted.ts';
export { defineEvent, type EventType } from './services/events/event.ts';
export { defineJob, type JobType } from './services/jobs/job.ts';
export type { ListColumn, ListDescription, ListPage } from './services/lists/description.ts';
export type { ListRequest } from './services/lists/query-schemas.ts';
export { defineRateLimit, type RateLimit } from './services/rate-limits/rate-limit.ts';
export {
  Allowed,
  ChoiceQuery,
  defineEntity,
  Member,
  Reference,
} from './services/records/entity.ts';
export { defineFlag, type Flag } from './services/settings/flag.ts';
export { defineSetting, type Setting } from './services/settings/setting.ts';
export type { PageProps } from './web/endpoints/prop-types.ts';
export type { MenuLink, Shell, SlotEntry, Toast } from './web/shell/shell.ts';
