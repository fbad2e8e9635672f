import type { PageProps } from '@mortise/core/contracts';
import { Card, Form, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { ExpiredLink } from '../components/expired-link.tsx';
import { NewPasswordField } from '../components/fields.tsx';
import type { reset } from '../endpoints/link-views.ts';

export default function Reset({ token, link }: PageProps<typeof reset>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('users.reset.title')} description={link?.email} parents={[]} />
      {link ? (
        <Card>
          <Form action="/account/reset" initial={{ token, password: '' }} checkFields={false}>
            <NewPasswordField />
          </Form>
        </Card>
      ) : (
        <ExpiredLink />
      )}
    </>
  );
}
