import type { Paged, Shell } from '@mortise/core/contracts';
import { Card, Icon, Link, useApi, useShell, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { BookOut } from '../contracts.ts';

export default function BookCard(): ReactNode {
  const t = useT();
  const shell: Shell = useShell();
  const page = useApi<Paged<BookOut>>('/api/books');
  return (
    <Card title={shell.tenant?.name} actions={<Icon name="list" />}>
      <Link href="/books">{t('library.count', { count: page?.totalCount ?? 0 })}</Link>
    </Card>
  );
}
