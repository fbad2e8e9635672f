const DECLARED = Symbol.for('mortise.permissions');

export type PermissionSet = Readonly<Record<string, string>>;

export interface Permission {
  /** `<module>.<action>` */
  readonly name: string;
  /** It reaches beyond one tenant, so only a platform-wide grant gives it. */
  readonly platform: boolean;
}

interface PermissionOptions<Action extends string> {
  /** The actions that reach beyond one tenant, which only a platform-wide grant gives. */
  readonly platform?: readonly Action[];
}

/**
 * Declares a module's permissions, and returns their full names by action. Pass the result to
 * `defineModule` as `permissions`.
 *
 * @example
 * ```ts
 * import { definePermissions } from '@mortise/core/contracts';
 *
 * export const can = definePermissions('invoices', ['view', 'create']);
 * const name: 'invoices.view' = can.view;
 * ```
 */
export function definePermissions<const Module extends string, const Action extends string>(
  module: Module,
  actions: readonly Action[],
  { platform = [] }: PermissionOptions<NoInfer<Action>> = {},
): { readonly [A in Action]: `${Module}.${A}` } {
  const declared = actions.map((action) => ({
    name: `${module}.${action}`,
    platform: platform.includes(action),
  }));
  const names = Object.fromEntries(actions.map((action) => [action, `${module}.${action}`]));
  return Object.defineProperty(names, DECLARED, { value: declared }) as never;
}

export function permissionsOf(set: PermissionSet = {}): readonly Permission[] {
  return (
    Reflect.get(set, DECLARED) ?? Object.values(set).map((name) => ({ name, platform: false }))
  );
}

/** Whether any of the grants, such as `orders.view`, `orders.*` or `*`, covers `name`. */
export function covers(grants: readonly string[], name: string): boolean {
  return grants.some(
    (grant) => grant === name || (/(^|\.)\*$/.test(grant) && name.startsWith(grant.slice(0, -1))),
  );
}
