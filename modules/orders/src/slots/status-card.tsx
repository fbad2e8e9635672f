import { BarChart, Button, Card, Skeleton, useApi, useFormat, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { OrderCounts } from '../contracts.ts';

export default function StatusCard(): ReactNode {
  const t = useT();
  const format = useFormat();
  const counts = useApi<OrderCounts>('/api/orders/counts');
  if (!counts) return <Skeleton className="h-72" />;
  const bars = counts.map(({ status, count }) => ({
    label: t(`orders.statuses.${status}`),
    value: count,
  }));
  const count = bars.reduce((sum, { value }) => sum + value, 0);
  return (
    <Card
      title={t('orders.byStatus')}
      description={t('orders.inAll', { count })}
      actions={<Button href="/orders">{t('orders.showAll')}</Button>}
    >
      <BarChart label={t('orders.byStatus')} bars={bars} format={format.number} />
    </Card>
  );
}
