import { Card, Form, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { EmailField } from '../components/fields.tsx';

export default function Register(): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('users.register.title')} description={t('users.register.intro')} />
      <Card>
        <Form
          action="/account/register"
          initial={{ email: '' }}
          submitLabel={t('users.sendLink')}
          checkFields={false}
        >
          <EmailField />
        </Form>
      </Card>
    </>
  );
}
