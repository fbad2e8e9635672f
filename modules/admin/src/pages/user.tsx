import type { PageProps } from '@mortise/core/contracts';
import {
  type Action,
  ActionButton,
  Card,
  CheckboxField,
  FlashedSecret,
  Form,
  PageHeader,
  Tabs,
  TextField,
  useCan,
  useSlotTabs,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import { UserBadges } from '../components/user-status.tsx';
import { USER_TABS } from '../contracts.ts';
import type { user } from '../endpoints/users.ts';

type Props = PageProps<typeof user>;

export default function User({ account }: Props): ReactNode {
  const t = useT();
  const can = useCan();
  const accountTabs = can('users.edit')
    ? [{ label: t('admin.users.account'), content: <Account account={account} /> }]
    : [];
  const slotTabs = useSlotTabs(USER_TABS, { userId: account.id });
  return (
    <>
      <PageHeader title={account.name} description={account.email}>
        <UserBadges {...account} />
      </PageHeader>
      <FlashedSecret name="link" label={t('admin.users.link')} title={t('admin.users.passOn')} />
      <Tabs tabs={[...accountTabs, ...slotTabs]} />
    </>
  );
}

function Account({
  account: { id, name, email, isAdmin, status, emailConfirmed, pendingEmail },
}: Props): ReactNode {
  const t = useT();
  const href = `/admin/users/${id}`;
  const actions: Action[] = [
    {
      label: t(status === 'active' ? 'admin.users.liftLockout' : 'admin.users.activate'),
      method: 'put',
      href,
      data: { status: 'active' },
    },
    {
      label: t('admin.users.confirmAddress'),
      method: 'post',
      href: `${href}/confirmation`,
      hidden: emailConfirmed && !pendingEmail,
    },
    { label: t('admin.users.endSessions'), method: 'delete', href: `${href}/sessions` },
    {
      label: t('admin.users.forceReset'),
      method: 'post',
      href: `${href}/reset`,
      danger: true,
      confirm: t('admin.users.confirmReset', { name }),
    },
    {
      label: t('admin.users.removeFactors'),
      method: 'delete',
      href: `${href}/second-factors`,
      confirm: t('admin.users.confirmRemoveFactors', { name }),
    },
    {
      label: t('admin.users.lock'),
      method: 'put',
      href,
      data: { status: 'locked' },
      danger: true,
      hidden: status !== 'active',
    },
    {
      label: t('admin.users.deactivate'),
      method: 'put',
      href,
      data: { status: 'deactivated' },
      danger: true,
      confirm: t('admin.users.confirmDeactivate', { name }),
      hidden: status === 'deactivated',
    },
  ];
  return (
    <div className="grid gap-6">
      <Card>
        <Form method="put" action={href} initial={{ name, email, isAdmin }}>
          <TextField name="name" label={t('admin.fields.name')} />
          <TextField name="email" label={t('admin.fields.email')} type="email" />
          <CheckboxField
            name="isAdmin"
            label={t('admin.fields.isAdmin')}
            hint={t('admin.fields.isAdminHint')}
          />
        </Form>
      </Card>
      <Card title={t('core.ui.actions')}>
        <div className="flex flex-wrap gap-2">
          {actions.map((action) => (
            <ActionButton key={action.label} {...action} />
          ))}
        </div>
      </Card>
    </div>
  );
}
