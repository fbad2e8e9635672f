import { Card, Form, ListField, PageHeader, TextField, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

export default function Create(): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('tenants.new')} />
      <Card>
        <Form
          action="/admin/tenants"
          initial={{ name: '', slug: '', hostnames: [] }}
          cancelHref="/admin/tenants"
        >
          <TextField name="name" label={t('tenants.fields.name')} />
          <TextField
            name="slug"
            label={t('tenants.fields.slug')}
            hint={t('tenants.fields.slugHint')}
          />
          <ListField
            name="hostnames"
            label={t('tenants.fields.hostnames')}
            hint={t('tenants.fields.hostnamesHint')}
            optional
          />
        </Form>
      </Card>
    </>
  );
}
