import { Button, Card, useCan, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

export default function UserRoles({ userId }: { userId: string }): ReactNode {
  const t = useT();
  const can = useCan();
  const levels = can('permissions.platform')
    ? (['tenant', 'platform'] as const)
    : (['tenant'] as const);
  return (
    <div className="grid gap-4">
      {levels.map((level) => (
        <Card
          key={level}
          title={t(`core.ui.levels.${level}`)}
          actions={
            <Button href={`/admin/access/${userId}?level=${level}`}>
              {t(`permissions.assign.${level}`)}
            </Button>
          }
        />
      ))}
    </div>
  );
}
