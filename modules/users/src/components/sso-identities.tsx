import { Card, DataTable, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { PasswordDialog } from './password-dialog.tsx';

export function SsoIdentities({
  name,
  identities,
}: {
  name: string | null;
  identities: { id: string; issuer: string; createdAt: string }[];
}): ReactNode {
  const t = useT();
  if (!name && identities.length === 0) return null;
  const link = name && (
    <PasswordDialog
      label={t('users.sso.link', { name })}
      method="post"
      action="/account/identities"
    />
  );
  return (
    <Card title={t('users.sso.title')} description={t('users.sso.intro')} actions={link}>
      {identities.length > 0 && (
        <DataTable
          rows={identities}
          empty=""
          columns={[
            {
              key: 'issuer',
              label: t('users.sso.provider'),
              render: ({ issuer }) => new URL(issuer).host,
            },
            { key: 'createdAt', label: t('users.passkeys.added'), format: 'date' },
          ]}
          rowActions={({ id }) => [
            { label: t('users.sso.unlink'), method: 'delete', href: `/account/identities/${id}` },
          ]}
        />
      )}
    </Card>
  );
}
