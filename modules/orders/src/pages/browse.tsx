import type { PageProps } from '@mortise/core/contracts';
import { Button, DataTable, PageHeader, useCan, useT } from '@mortise/ui';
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
      <DataTable
        rows={orders}
        searchable
        empty={t('orders.empty')}
        columns={[
          { key: 'customerEmail', label: t('orders.fields.customerEmail'), sortable: true },
          {
            key: 'status',
            label: t('orders.fields.status'),
            sortable: true,
            render: ({ status }) => <StatusBadge status={status} />,
          },
          { key: 'total', label: t('orders.fields.total'), sortable: true, format: 'number' },
        ]}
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
