import type { PageProps } from '@mortise/core/contracts';
import { ActionButton, Badge, DataTable, PageHeader, useShell, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { switcher } from '../endpoints/switcher.ts';

export default function Switcher({ tenants }: PageProps<typeof switcher>): ReactNode {
  const t = useT();
  const current = useShell().tenant?.id;
  const control = ({ slug }: { slug: string }) =>
    slug === current ? (
      <Badge tone="info">{t('tenants.switcher.current')}</Badge>
    ) : (
      <ActionButton
        label={t('tenants.switcher.enter')}
        method="put"
        href="/tenant"
        data={{ slug }}
      />
    );
  return (
    <>
      <PageHeader title={t('tenants.switcher.title')} />
      <DataTable
        rows={tenants}
        searchable
        empty={t('tenants.switcher.empty')}
        columns={[
          { key: 'name', label: t('tenants.fields.name') },
          { key: 'slug', label: t('core.ui.actions'), render: control },
        ]}
      />
    </>
  );
}
