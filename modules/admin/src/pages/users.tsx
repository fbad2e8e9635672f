import type { PageProps } from '@mortise/core/contracts';
import {
  DataTable,
  FlashedSecret,
  FormDialog,
  ListTable,
  PageHeader,
  TextField,
  useCan,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import { UserBadges } from '../components/user-status.tsx';
import type { usersView } from '../users-view.ts';

type Props = PageProps<ReturnType<typeof usersView>>;

export default function Users({ users, invitations }: Props): ReactNode {
  const t = useT();
  const can = useCan();
  const email = (
    <TextField name="email" label={t('admin.fields.email')} type="email" autoComplete="off" />
  );
  return (
    <>
      <PageHeader title={t('admin.users.title')}>
        {can('users.create') && (
          <>
            <FormDialog
              label={t('admin.users.invite')}
              icon="mail"
              action="/admin/invitations"
              initial={{ email: '' }}
            >
              {email}
            </FormDialog>
            <FormDialog
              label={t('admin.users.new')}
              primary
              icon="plus"
              action="/admin/users"
              initial={{ name: '', email: '', password: '' }}
              checkFields={false}
            >
              <TextField name="name" label={t('admin.fields.name')} />
              {email}
              <TextField
                name="password"
                label={t('admin.fields.password')}
                type="password"
                autoComplete="new-password"
              />
            </FormDialog>
          </>
        )}
      </PageHeader>
      <FlashedSecret name="link" label={t('admin.users.link')} title={t('admin.users.passOn')} />
      <ListTable
        rows={users}
        empty={t('core.ui.noMatches')}
        render={{ status: (user) => <UserBadges {...user} /> }}
      />
      {invitations.length > 0 && (
        <DataTable
          rows={invitations}
          empty=""
          columns={[
            { key: 'email', label: t('admin.users.pending') },
            { key: 'expiresAt', label: t('admin.users.expires'), format: 'dateTime' },
          ]}
          rowActions={(invitation) => [
            {
              label: t('admin.users.inviteAgain'),
              method: 'post',
              href: '/admin/invitations',
              data: { email: invitation.email },
            },
            {
              label: t('admin.users.revoke'),
              method: 'delete',
              href: `/admin/invitations/${invitation.id}`,
            },
          ]}
        />
      )}
    </>
  );
}
