import { Card, EmptyState, PageHeader, Slot, useShell, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { DASHBOARD_CARDS } from '../contracts.ts';

export default function Home(): ReactNode {
  const t = useT();
  const { user } = useShell();
  const empty = (
    <Card className="col-span-full">
      <EmptyState title={t('dashboard.empty')} />
    </Card>
  );
  return (
    <>
      <PageHeader
        title={t('dashboard.title')}
        description={t('dashboard.greeting', { name: user?.name })}
      />
      <div className="grid gap-6 md:grid-cols-2">
        <Slot name={DASHBOARD_CARDS} fallback={empty} />
      </div>
    </>
  );
}
