import type { PageProps } from '@mortise/core/contracts';
import { Alert, Badge, Button, DataTable, PageHeader, useCan, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { browse } from '../endpoints/tenants.ts';

export default function Browse({ tenants, isOn }: PageProps<typeof browse>): ReactNode {
  const t = useT();
  const canManage = useCan()('tenants.manage');
  return (
    <>
      <PageHeader title={t('tenants.title')}>
        {canManage && (
          <Button href="/admin/tenants/create" variant="primary" icon="plus">
            {t('tenants.new')}
          </Button>
        )}
      </PageHeader>
      {!isOn && <Alert title={t('tenants.isOff')} />}
      <DataTable
        rows={tenants}
        searchable
        empty={t('core.ui.noMatches')}
        columns={[
          { key: 'name', label: t('tenants.fields.name'), sortable: true },
          { key: 'slug', label: t('tenants.fields.slug'), sortable: true },
          {
            key: 'hostnames',
            label: t('tenants.fields.hostnames'),
            render: ({ hostnames }) => hostnames.join(', '),
          },
          {
            key: 'active',
            label: t('tenants.fields.active'),
            sortable: true,
            render: ({ active }) => (
              <Badge tone={active ? 'success' : 'neutral'}>
                {t(active ? 'core.ui.yes' : 'core.ui.no')}
              </Badge>
            ),
          },
        ]}
        rowHref={({ slug }) => canManage && `/admin/tenants/${slug}/edit`}
      />
    </>
  );
}
