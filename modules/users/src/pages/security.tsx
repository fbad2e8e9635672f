import type { PageProps } from '@mortise/core/contracts';
import { Badge, Card, DataTable, Form, PageHeader, Slot, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { describeDevice } from '../components/device.ts';
import { CurrentPasswordField, NewPasswordField } from '../components/fields.tsx';
import { Passkeys } from '../components/passkeys.tsx';
import { SsoIdentities } from '../components/sso-identities.tsx';
import { TotpSettings } from '../components/totp-settings.tsx';
import type { security } from '../endpoints/account-views.ts';

export default function Security({
  sessions,
  passkeys,
  hasCodeApp: hasTotp,
  ssoName,
  identities,
}: PageProps<typeof security>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('users.security.title')} />
      <Card title={t('users.fields.password')} description={t('users.security.passwordHint')}>
        <Form
          method="put"
          action="/account/password"
          initial={{ currentPassword: '', password: '' }}
          checkFields={false}
        >
          <CurrentPasswordField />
          <NewPasswordField />
        </Form>
      </Card>
      <Passkeys passkeys={passkeys} />
      <TotpSettings isEnabled={hasTotp} />
      <SsoIdentities name={ssoName} identities={identities} />
      <Slot name="users.security" />
      <h2 className="text-base font-semibold">{t('users.security.sessions')}</h2>
      <DataTable
        rows={sessions}
        empty={t('core.ui.noMatches')}
        columns={[
          {
            key: 'device',
            label: t('users.security.device'),
            render: ({ device, isCurrent }) => (
              <>
                {describeDevice(device)}{' '}
                {isCurrent && <Badge tone="info">{t('users.security.thisOne')}</Badge>}
              </>
            ),
          },
          { key: 'address', label: t('users.security.address') },
          { key: 'lastSeenAt', label: t('users.security.lastSeen'), format: 'dateTime' },
        ]}
        rowActions={({ id }) => [
          {
            label: t('users.security.endSession'),
            method: 'delete',
            href: `/account/sessions/${id}`,
          },
        ]}
      />
    </>
  );
}
