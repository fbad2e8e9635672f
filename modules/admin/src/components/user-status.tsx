import { Badge, type Tone, useT } from '@mortise/ui';
import type { UserStatus } from '@mortise/users/contracts';
import type { ReactNode } from 'react';

const TONES: Record<UserStatus, Tone> = {
  active: 'success',
  locked: 'warning',
  deactivated: 'neutral',
};

export function UserBadges({
  status,
  isAdmin,
}: {
  status: UserStatus;
  isAdmin: boolean;
}): ReactNode {
  const t = useT();
  return (
    <span className="inline-flex gap-1.5">
      <Badge tone={TONES[status]}>{t(`admin.statuses.${status}`)}</Badge>
      {isAdmin && <Badge tone="info">{t('admin.fields.isAdmin')}</Badge>}
    </span>
  );
}
