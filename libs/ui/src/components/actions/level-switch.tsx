import type { PermissionName } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { useCan } from '../../state/shell/use-shell.ts';
import { useT } from '../../state/translations/use-t.ts';
import { usePath } from '../../state/urls/base-path.ts';
import { Button } from '../primitives/button.tsx';

/** Moves between the tenant's and the platform's form of a page, for those who may see both. */
export function LevelSwitch({ permission }: { permission: PermissionName }): ReactNode {
  const [t, can] = [useT(), useCan()];
  const { pathname, searchParams } = new URL(usePath(), location.origin);
  const other = searchParams.get('level') === 'platform' ? 'tenant' : 'platform';
  return (
    can(permission) && (
      <Button href={`${pathname}?level=${other}`}>{t(`core.ui.showLevel.${other}`)}</Button>
    )
  );
}
