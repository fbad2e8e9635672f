import type { PageProps } from '@mortise/core/contracts';
import {
  Card,
  CheckboxField,
  DecimalField,
  Details,
  Form,
  FormDialog,
  IntegerField,
  PageHeader,
  Tabs,
  TextField,
  useCan,
  useFormat,
  useSlotTabs,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { product as view } from '../endpoints/views.ts';

export default function Product({ product }: PageProps<typeof view>): ReactNode {
  const t = useT();
  const can = useCan();
  const format = useFormat();
  const slotTabs = useSlotTabs('record.tabs', { entityId: product.id });
  const href = `/products/${product.id}`;
  const details = can('catalog.edit') ? (
    <Form method="patch" action={href} initial={product} cancelHref="/products">
      <TextField name="name" label={t('catalog.name')} />
      <DecimalField name="price" label={t('catalog.price')} />
      <CheckboxField name="active" label={t('catalog.active')} />
    </Form>
  ) : (
    <Details items={[[t('catalog.price'), format.number(product.price)]]} />
  );
  return (
    <>
      <PageHeader
        title={product.name}
        description={t('catalog.inStock', { count: product.stockQuantity })}
      >
        {can('catalog.changeStock') && (
          <FormDialog
            label={t('catalog.changeStock')}
            action={`${href}/stock`}
            initial={{ by: null }}
          >
            <IntegerField name="by" label={t('catalog.by')} hint={t('catalog.byHint')} />
          </FormDialog>
        )}
      </PageHeader>
      <Tabs
        tabs={[{ label: t('catalog.details'), content: <Card>{details}</Card> }, ...slotTabs]}
      />
    </>
  );
}
