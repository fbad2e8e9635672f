import type { PageProps } from '@mortise/core/contracts';
import { Card, Form, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { LinesField } from '../components/lines-field.tsx';
import { OrderFields } from '../components/order-fields.tsx';
import type { create } from '../endpoints/views.ts';

export default function Create({ offersLines }: PageProps<typeof create>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('orders.new')} />
      <Card>
        <Form
          action="/orders"
          initial={{ customerEmail: '', total: '', status: 'pending', lines: [] }}
          cancelHref="/orders"
        >
          <OrderFields />
          {offersLines && <LinesField />}
        </Form>
      </Card>
    </>
  );
}
