import type { PageProps } from '@mortise/core/contracts';
import { Alert, Card, Form, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { EmailField } from '../components/fields.tsx';
import type { forgot } from '../endpoints/sign-in-views.ts';

export default function Forgot({ canMail }: PageProps<typeof forgot>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('users.forgot.title')} />
      {canMail ? (
        <Card>
          <Form
            action="/account/forgot"
            initial={{ email: '' }}
            submitLabel={t('users.sendLink')}
            checkFields={false}
          >
            <EmailField />
          </Form>
        </Card>
      ) : (
        <Alert title={t('users.askAdmin')} />
      )}
    </>
  );
}
