import type { PageProps } from '@mortise/core/contracts';
import {
  ActionButton,
  CheckboxField,
  DataTable,
  FormDialog,
  PageHeader,
  TextField,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { clients as view } from '../endpoints/clients.ts';

export default function Clients({ clients }: PageProps<typeof view>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('oidc.title')} description={t('oidc.intro')}>
        <ActionButton
          label={t('oidc.rotate')}
          method="post"
          href="/admin/oidc/keys"
          confirm={t('oidc.confirmRotate')}
        />
        <FormDialog
          label={t('oidc.new')}
          primary
          icon="plus"
          action="/admin/oidc/clients"
          initial={{ name: '', isPublic: false }}
        >
          <TextField name="name" label={t('oidc.name')} />
          <CheckboxField name="isPublic" label={t('oidc.isPublic')} hint={t('oidc.isPublicHint')} />
        </FormDialog>
      </PageHeader>
      <DataTable
        rows={clients}
        empty={t('oidc.empty')}
        columns={[
          { key: 'name', label: t('oidc.name') },
          { key: 'id', label: t('oidc.id') },
          { key: 'isPublic', label: t('oidc.isPublic') },
        ]}
        rowHref={({ id }) => `/admin/oidc/clients/${id}`}
        rowActions={({ id, name }) => [
          {
            label: t('core.ui.delete'),
            method: 'delete',
            href: `/admin/oidc/clients/${id}`,
            confirm: t('oidc.confirmDelete', { name }),
          },
        ]}
      />
    </>
  );
}
