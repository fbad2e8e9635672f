import { DecimalField, SelectField, TextField, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { STATUSES } from './status.tsx';

export function OrderFields(): ReactNode {
  const t = useT();
  const statuses = STATUSES.map((value) => ({ value, label: t(`orders.statuses.${value}`) }));
  return (
    <>
      <TextField name="customerEmail" label={t('orders.fields.customerEmail')} type="email" />
      <DecimalField name="total" label={t('orders.fields.total')} />
      <SelectField name="status" label={t('orders.fields.status')} options={statuses} />
    </>
  );
}
