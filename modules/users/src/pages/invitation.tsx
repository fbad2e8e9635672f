import type { PageProps } from '@mortise/core/contracts';
import { Card, Form, Link, PageHeader, usePath, useShell, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { ExpiredLink } from '../components/expired-link.tsx';
import { NameField, NewPasswordField } from '../components/fields.tsx';
import type { invitation } from '../endpoints/link-views.ts';

export default function Invitation({ token, link }: PageProps<typeof invitation>): ReactNode {
  const t = useT();
  const { user, appName } = useShell();
  const signIn = `/account/login?returnTo=${encodeURIComponent(usePath())}`;
  const isInvited = link && user?.email === link.email;
  return (
    <>
      <PageHeader
        title={t('users.invitation.title', { name: link?.invitingTenantName ?? appName })}
        description={link?.email}
        parents={[]}
      />
      {!link && <ExpiredLink />}
      {isInvited && (
        <Form
          method="put"
          action="/account/invitation"
          initial={{ token }}
          submitLabel={t('users.invitation.accept')}
        />
      )}
      {link && !isInvited && (
        <>
          <Card>
            <Form
              action="/account/invitation"
              initial={{ token, name: '', password: '' }}
              submitLabel={t('users.register.title')}
              checkFields={false}
            >
              <NameField />
              <NewPasswordField />
            </Form>
          </Card>
          {!user && (
            <Link href={signIn} className="link">
              {t('users.invitation.haveAccount')}
            </Link>
          )}
        </>
      )}
    </>
  );
}
