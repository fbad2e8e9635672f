import { Card, Form, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { OrderFields } from '../components/order-fields.tsx';

export default function Create(): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('orders.new')} />
      <Card>
        <Form
          action="/orders"
          initial={{ customerEmail: '', total: '', status: 'pending' }}
          cancelHref="/orders"
        >
          <OrderFields />
        </Form>
      </Card>
    </>
  );
}
