import type { PageProps } from '@mortise/core/contracts';
import { Card, Form, PageHeader, Tabs, useSlotTabs, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { OrderFields } from '../components/order-fields.tsx';
import type { edit } from '../endpoints/views.ts';

export default function Edit({ order }: PageProps<typeof edit>): ReactNode {
  const t = useT();
  const slotTabs = useSlotTabs('record.tabs', { entityId: order.id });
  const form = (
    <Card>
      <Form method="put" action={`/orders/${order.id}`} initial={order} cancelHref="/orders">
        <OrderFields />
      </Form>
    </Card>
  );
  return (
    <>
      <PageHeader title={t('orders.edit')} description={order.customerEmail} />
      <Tabs tabs={[{ label: t('orders.details'), content: form }, ...slotTabs]} />
    </>
  );
}
