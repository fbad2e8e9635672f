import type { PermissionName } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { useCan } from '../../state/shell/use-shell.ts';
import { useT } from '../../state/translations/use-t.ts';
import { usePath } from '../../state/urls/base-path.ts';
import { Button } from '../primitives/button.tsx';

interface LevelSwitchProps {
  /** The permission for the platform-wide data. Users without it see no button. */
  permission: PermissionName;
}

/**
 * A button that switches a page between the tenant's data and platform-wide data. It replaces the
 * query string with `level=tenant` or `level=platform`, which the view has to read.
 */
export function LevelSwitch({ permission }: LevelSwitchProps): ReactNode {
  const t = useT();
  const can = useCan();
  const { pathname, searchParams } = new URL(usePath(), location.origin);
  const other = searchParams.get('level') === 'platform' ? 'tenant' : 'platform';
  return (
    can(permission) && (
      <Button href={`${pathname}?level=${other}`}>{t(`core.ui.showLevel.${other}`)}</Button>
    )
  );
}
