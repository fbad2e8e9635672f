const DECLARED = Symbol.for('mortise.permissions');

export type PermissionSet = Readonly<Record<string, string>>;

export interface Permission {
  readonly name: string;
  /** It reaches beyond one tenant, so only a platform-wide grant gives it. */
  readonly platform: boolean;
}

/** `definePermissions('orders', ['view'])` gives `{ view: 'orders.view' }`. */
export function definePermissions<const Module extends string, const Action extends string>(
  module: Module,
  actions: readonly Action[],
  { platform = [] }: { readonly platform?: readonly NoInfer<Action>[] } = {},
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
