import { Button, useCan, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { Level } from '../contracts.ts';

export function LevelSwitch({ level, path }: { level: Level; path: string }): ReactNode {
  const t = useT();
  const other = level === 'tenant' ? 'platform' : 'tenant';
  return (
    useCan()('permissions.platform') && (
      <Button href={`${path}?level=${other}`}>{t(`permissions.show.${other}`)}</Button>
    )
  );
}
