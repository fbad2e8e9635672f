import type { PageProps } from '@mortise/core/contracts';
import { ActionButton, Card, Form, Link, PageHeader, TextField, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { EmailField } from '../components/fields.tsx';
import { PasskeyButton } from '../components/passkeys.tsx';
import type { login } from '../endpoints/sign-in-views.ts';

export default function Login({
  returnTo,
  mayRegister,
  outside: ssoName,
}: PageProps<typeof login>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('users.login.title')} />
      <Card>
        <Form
          action="/account/login"
          initial={{ email: '', password: '', returnTo }}
          submitLabel={t('users.login.title')}
          checkFields={false}
        >
          <EmailField />
          <TextField
            name="password"
            label={t('users.fields.password')}
            type="password"
            autoComplete="current-password"
          />
        </Form>
      </Card>
      <div className="grid gap-2">
        <PasskeyButton returnTo={returnTo} />
        {ssoName && (
          <ActionButton
            label={t('users.login.outside', { name: ssoName })}
            method="post"
            href="/account/outside"
            data={{ returnTo }}
          />
        )}
      </div>
      <p className="flex flex-wrap justify-between gap-4">
        <Link href="/account/forgot" className="link">
          {t('users.forgot.title')}
        </Link>
        {mayRegister && (
          <Link href="/account/register" className="link">
            {t('users.register.title')}
          </Link>
        )}
      </p>
    </>
  );
}
