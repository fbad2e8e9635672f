import type { PageProps } from '@mortise/core/contracts';
import { Card, CheckboxField, Form, ListField, PageHeader, TextField, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { edit } from '../endpoints/tenants.ts';

export default function Edit({ tenant }: PageProps<typeof edit>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={tenant.name} description={tenant.slug} />
      <Card>
        <Form
          method="put"
          action={`/admin/tenants/${tenant.slug}`}
          initial={tenant}
          cancelHref="/admin/tenants"
        >
          <TextField name="name" label={t('tenants.fields.name')} />
          <ListField
            name="hostnames"
            label={t('tenants.fields.hostnames')}
            hint={t('tenants.fields.hostnamesHint')}
            optional
          />
          <CheckboxField
            name="active"
            label={t('tenants.fields.active')}
            hint={t('tenants.fields.activeHint')}
          />
        </Form>
      </Card>
    </>
  );
}
