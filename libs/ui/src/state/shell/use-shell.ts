import { usePage } from '@inertiajs/react';
import type { PermissionName, Shell } from '@mortise/core/contracts';

/**
 * Returns what the server sends with every page: the user, tenant, permissions, feature flags,
 * menus and language.
 */
export function useShell(): Shell {
  return usePage().props.shell as Shell;
}

/**
 * Returns a function that checks whether the current user has a permission. Use it to hide
 * controls. Only the endpoint's own permission protects the data.
 *
 * @example
 * ```tsx
 * import { Button, useCan } from '@mortise/ui';
 *
 * export function NewOrderButton() {
 *   const can = useCan();
 *   return can('orders.create') && <Button href="/orders/create">New order</Button>;
 * }
 * ```
 */
export function useCan(): (permission: PermissionName) => boolean {
  const { permissions } = useShell();
  return (permission) => permissions.includes(permission);
}

/** Returns whether a feature flag is on for the current user and tenant. An unknown key is off. */
export function useFlag(key: string): boolean {
  return useShell().flags.includes(key);
}
