import type { PageProps } from '@mortise/core/contracts';
import {
  DecimalField,
  FormDialog,
  IntegerField,
  ListTable,
  PageHeader,
  TextField,
  useCan,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { browse } from '../endpoints/views.ts';

export default function Browse({ products }: PageProps<typeof browse>): ReactNode {
  const t = useT();
  const can = useCan();
  return (
    <>
      <PageHeader title={t('catalog.title')}>
        {can('catalog.create') && (
          <FormDialog
            label={t('catalog.new')}
            primary
            icon="plus"
            action="/products"
            initial={{ name: '', price: '', stockQuantity: 0 }}
          >
            <TextField name="name" label={t('catalog.name')} />
            <DecimalField name="price" label={t('catalog.price')} />
            <IntegerField name="stockQuantity" label={t('catalog.stock')} />
          </FormDialog>
        )}
      </PageHeader>
      <ListTable rows={products} empty={t('catalog.empty')} />
    </>
  );
}
