import { usePage } from '@inertiajs/react';
import type { PermissionName, Shell } from '@mortise/core/contracts';

/** The user, tenant, menus and language of the current page. */
export function useShell(): Shell {
  return usePage().props.shell as Shell;
}

/** For hiding controls. The endpoint's own permission is what protects the data. */
export function useCan(): (permission: PermissionName) => boolean {
  const { permissions } = useShell();
  return (permission) => permissions.includes(permission);
}

export function useFlag(key: string): boolean {
  return useShell().flags.includes(key);
}
