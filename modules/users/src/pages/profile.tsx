import type { PageProps } from '@mortise/core/contracts';
import { Alert, Badge, Button, Card, Dialog, Form, PageHeader, useT } from '@mortise/ui';
import { type ReactNode, useState } from 'react';
import { CurrentPasswordField, EmailField, NameField } from '../components/fields.tsx';
import type { profile } from '../endpoints/account-views.ts';

export default function Profile({ account }: PageProps<typeof profile>): ReactNode {
  const t = useT();
  const [isDeleting, setDeleting] = useState(false);
  const { name, email, emailConfirmed, pendingEmail } = account;
  const state = (
    <Badge tone={emailConfirmed ? 'success' : 'warning'}>
      {t(emailConfirmed ? 'users.profile.confirmed' : 'users.profile.unconfirmed')}
    </Badge>
  );
  return (
    <>
      <PageHeader title={t('users.profile.title')} />
      <Card>
        <Form method="put" action="/account" initial={{ name }}>
          <NameField />
        </Form>
      </Card>
      <Card
        title={t('users.profile.address')}
        description={t('users.profile.addressHint')}
        actions={state}
      >
        {pendingEmail && <Alert title={t('users.profile.pending', { email: pendingEmail })} />}
        <Form
          method="put"
          action="/account/email"
          initial={{ email, currentPassword: '' }}
          submitLabel={t('users.sendLink')}
          checkFields={false}
        >
          <EmailField />
          <CurrentPasswordField />
        </Form>
      </Card>
      <Card title={t('users.profile.data')}>
        <div className="flex flex-wrap gap-2">
          <Button href="/api/account/export" download icon="down">
            {t('users.profile.export')}
          </Button>
          <Button variant="danger" onClick={() => setDeleting(true)}>
            {t('users.profile.delete')}
          </Button>
        </div>
      </Card>
      <Dialog
        open={isDeleting}
        onClose={() => setDeleting(false)}
        title={t('users.profile.delete')}
        description={t('users.profile.deleteHint')}
      >
        <Form
          method="delete"
          action="/account"
          initial={{ currentPassword: '' }}
          submitLabel={t('core.ui.delete')}
          danger
          checkFields={false}
        >
          <CurrentPasswordField />
        </Form>
      </Dialog>
    </>
  );
}
