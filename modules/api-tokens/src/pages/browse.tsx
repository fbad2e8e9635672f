import type { PageProps } from '@mortise/core/contracts';
import {
  CheckboxGroup,
  DataTable,
  FlashedSecret,
  FormDialog,
  IntegerField,
  PageHeader,
  TextField,
  useShell,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { browse } from '../endpoints/tokens.ts';

export default function Browse({ tokens }: PageProps<typeof browse>): ReactNode {
  const t = useT();
  const options = useShell()
    .permissions.toSorted()
    .map((value) => ({ value, label: value }));
  return (
    <>
      <PageHeader title={t('api-tokens.title')} description={t('api-tokens.intro')}>
        <FormDialog
          label={t('api-tokens.new')}
          primary
          icon="plus"
          action="/account/tokens"
          initial={{ name: '', days: 90, permissions: [] }}
        >
          <TextField name="name" label={t('api-tokens.name')} />
          <IntegerField name="days" label={t('api-tokens.days')} />
          <CheckboxGroup name="permissions" label={t('api-tokens.permissions')} options={options} />
        </FormDialog>
      </PageHeader>
      <FlashedSecret name="token" label={t('api-tokens.token')} title={t('api-tokens.shownOnce')} />
      <DataTable
        rows={tokens}
        empty={t('api-tokens.empty')}
        columns={[
          { key: 'name', label: t('api-tokens.name') },
          {
            key: 'permissions',
            label: t('api-tokens.permissions'),
            render: ({ permissions }) => permissions.join(', '),
          },
          { key: 'expiresAt', label: t('api-tokens.expires'), format: 'date' },
        ]}
        rowActions={({ id, name }) => [
          {
            label: t('api-tokens.revoke'),
            method: 'delete',
            href: `/account/tokens/${id}`,
            confirm: t('api-tokens.confirmRevoke', { name }),
          },
        ]}
      />
    </>
  );
}
