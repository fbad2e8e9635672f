import type { PageProps } from '@mortise/core/contracts';
import { Form, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { ExpiredLink } from '../components/expired-link.tsx';
import type { confirm } from '../endpoints/link-views.ts';

export default function Confirm({ token, link }: PageProps<typeof confirm>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('users.confirm.title')} description={link?.email} parents={[]} />
      {link ? (
        <Form
          action="/account/confirm"
          initial={{ token }}
          submitLabel={t('users.confirm.submit')}
        />
      ) : (
        <ExpiredLink />
      )}
    </>
  );
}
