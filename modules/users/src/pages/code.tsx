import { Card, Form, PageHeader, TextField, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

export default function Code(): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('users.codes.question')} parents={[]} />
      <Card>
        <Form
          action="/account/code"
          initial={{ code: '' }}
          submitLabel={t('users.login.title')}
          checkFields={false}
        >
          <TextField
            name="code"
            label={t('users.codes.code')}
            hint={t('users.codes.orRecovery')}
            autoComplete="one-time-code"
          />
        </Form>
      </Card>
    </>
  );
}
