import { Card, Form, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { EmailField } from './fields.tsx';

/** Asks for the email address to which `action` mails a link. */
export function LinkRequest({ action }: { action: string }): ReactNode {
  const t = useT();
  return (
    <Card>
      <Form
        action={action}
        initial={{ email: '' }}
        submitLabel={t('users.sendLink')}
        checkFields={false}
      >
        <EmailField />
      </Form>
    </Card>
  );
}
