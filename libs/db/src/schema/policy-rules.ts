/** On whose behalf a query runs, as a policy's rules get it. */
export interface PolicyCaller {
  /** The signed-in user's id. Without a user it is undefined, which no column matches. */
  readonly userId: string | undefined;
  /** Whether the caller holds the permission in the tenant in scope. */
  can(permission: string): boolean;
}

/** The permissions that guard one field. */
export interface FieldRule {
  /** Without this permission the field reads as null, and cannot be written. */
  readonly read?: string;
  /** Without this permission the field cannot be changed. */
  readonly write?: string;
}

export type PolicyAction = 'read' | 'create' | 'update' | 'updateTo' | 'delete';

/** A policy without its model's types. `definePolicy` documents it. */
export type PolicyRules = {
  readonly [Action in PolicyAction]?: (caller: PolicyCaller) => unknown;
} & {
  readonly follows?: string;
  readonly defaults?: (caller: PolicyCaller) => object | undefined;
  readonly fields?: Readonly<Record<string, FieldRule | undefined>>;
};
