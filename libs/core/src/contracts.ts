// Safe in a browser: this is all that a module's contracts.ts needs.

export { AtLevel, Level, PLATFORM } from './access/level.ts';
export { definePermissions } from './access/permissions.ts';
export { type Contract, defineContract } from './contracts/contract.ts';
export { defineEvent, type EventType } from './events/event.ts';
export { defineRateLimit, type RateLimit } from './http/rate-limit.ts';
export type { PageProps } from './inertia/prop-types.ts';
export type { MenuLink, Shell, SlotEntry, Toast } from './inertia/shell-types.ts';
export { defineJob, type JobType } from './jobs/job.ts';
export { field } from './schemas/field.ts';
export type { Json } from './schemas/json.ts';
export { CursorQuery, cursorPaged, ListQuery, type Paged, paged } from './schemas/lists.ts';
export { defineFlag, type Flag } from './settings/flag.ts';
export { defineSetting, type Setting } from './settings/setting.ts';
export type { MessageKey, PageName, PermissionName, Translate } from './translations/names.ts';
