import type { PageProps } from '@mortise/core/contracts';
import {
  DataTable,
  FlashedSecret,
  FormDialog,
  PageHeader,
  TextField,
  useCan,
  useShell,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { members as view } from '../endpoints/members.ts';

export default function Members({
  members,
  invitations,
  canInvite,
}: PageProps<typeof view>): ReactNode {
  const t = useT();
  const can = useCan();
  const canManage = can('tenants.manageMembers');
  const canAddById = can('tenants.manage');
  return (
    <>
      <PageHeader title={t('tenants.members.title')} description={useShell().tenant?.name}>
        {canManage && !canInvite && (
          <FormDialog
            label={t('tenants.members.add')}
            primary
            icon="plus"
            action="/admin/members"
            initial={{ email: '', userId: '' }}
          >
            <TextField
              name="email"
              label={t('tenants.fields.email')}
              hint={t('tenants.members.addHint')}
              type="email"
              optional={canAddById}
            />
            {canAddById && (
              <TextField
                name="userId"
                label={t('tenants.fields.userId')}
                hint={t('tenants.fields.userIdHint')}
                optional
              />
            )}
          </FormDialog>
        )}
        {canManage && canInvite && (
          <FormDialog
            label={t('tenants.members.invite')}
            primary
            icon="plus"
            action="/admin/members/invitations"
            initial={{ email: '' }}
          >
            <TextField name="email" label={t('tenants.fields.email')} type="email" />
          </FormDialog>
        )}
      </PageHeader>
      <FlashedSecret
        name="link"
        label={t('tenants.members.link')}
        title={t('tenants.members.passOn')}
      />
      <DataTable
        rows={members}
        searchable
        empty={t('tenants.members.empty')}
        columns={[
          { key: 'name', label: t('tenants.fields.name'), sortable: true },
          { key: 'email', label: t('tenants.fields.email'), sortable: true },
        ]}
        rowActions={({ id, name }) => [
          {
            label: t('tenants.members.remove'),
            method: 'delete',
            href: `/admin/members/${id}`,
            confirm: t('tenants.members.confirmRemove', { name }),
            hidden: !canManage,
          },
        ]}
      />
      {invitations.length > 0 && (
        <DataTable
          rows={invitations}
          empty=""
          columns={[
            { key: 'email', label: t('tenants.members.pending') },
            { key: 'expiresAt', label: t('tenants.members.expires'), format: 'dateTime' },
          ]}
          rowActions={({ id, email }) => [
            {
              label: t('tenants.members.inviteAgain'),
              method: 'post',
              href: '/admin/members/invitations',
              data: { email },
            },
            {
              label: t('tenants.members.revoke'),
              method: 'delete',
              href: `/admin/members/invitations/${id}`,
            },
          ]}
        />
      )}
    </>
  );
}
