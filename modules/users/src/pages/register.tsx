import { PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { LinkRequest } from '../components/link-request.tsx';

export default function Register(): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('users.register.title')} description={t('users.register.intro')} />
      <LinkRequest action="/account/register" />
    </>
  );
}
