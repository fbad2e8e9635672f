import type { PageProps } from '@mortise/core/contracts';
import { Button, ListTable, PageHeader, useCan, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { StatusBadge } from '../components/status.tsx';
import type { browse } from '../endpoints/views.ts';

export default function Browse({ orders }: PageProps<typeof browse>): ReactNode {
  const t = useT();
  const can = useCan();
  return (
    <>
      <PageHeader title={t('orders.menu.orders')}>
        {can('orders.create') && (
          <Button href="/orders/create" variant="primary" icon="plus">
            {t('orders.new')}
          </Button>
        )}
      </PageHeader>
      <ListTable
        rows={orders}
        empty={t('orders.empty')}
        render={{ status: ({ status }) => <StatusBadge status={status} /> }}
        rowHref={({ id }) => can('orders.edit') && `/orders/${id}/edit`}
        rowActions={({ id, customerEmail }) => [
          { label: t('core.ui.edit'), href: `/orders/${id}/edit`, hidden: !can('orders.edit') },
          {
            label: t('core.ui.delete'),
            method: 'delete',
            href: `/orders/${id}`,
            confirm: t('orders.confirmDelete', { customerEmail }),
            hidden: !can('orders.delete'),
          },
        ]}
      />
    </>
  );
}
