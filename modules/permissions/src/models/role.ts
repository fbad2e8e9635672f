import { Audited, column, compose, defineTable, MultiTenant, Versioned } from '@mortise/db';

const RoleTable = defineTable('permissions', 'role', {
  name: column.string(100).unique(),
  permissions: column.json<string[]>(),
});
export class Role extends compose(RoleTable, Audited, MultiTenant, Versioned) {}

const AssignmentTable = defineTable(
  'permissions',
  'assignment',
  { userId: column.text(), roleId: column.reference('role') },
  { unique: [['userId', 'roleId']] },
);
export class Assignment extends compose(AssignmentTable, Audited, MultiTenant) {}

const DirectGrantTable = defineTable('permissions', 'direct_grant', {
  userId: column.text().unique(),
  permissions: column.json<string[]>(),
});
export class DirectGrant extends compose(DirectGrantTable, Audited, MultiTenant) {}
