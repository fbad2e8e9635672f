import type { PageProps } from '@mortise/core/contracts';
import { Alert, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { LinkRequest } from '../components/link-request.tsx';
import type { forgot } from '../endpoints/sign-in-views.ts';

export default function Forgot({ canMail }: PageProps<typeof forgot>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('users.forgot.title')} />
      {canMail ? <LinkRequest action="/account/forgot" /> : <Alert title={t('users.askAdmin')} />}
    </>
  );
}
