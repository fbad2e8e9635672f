import type { PageProps } from '@mortise/core/contracts';
import { DataTable, LevelSwitch, PageHeader, useCan, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { people as view } from '../endpoints/views.ts';

export default function People({ level, people, roles }: PageProps<typeof view>): ReactNode {
  const t = useT();
  const can = useCan();
  const namesOf = (ids: string[]) =>
    roles.flatMap(({ id, name }) => (ids.includes(id) ? name : [])).join(', ');
  return (
    <>
      <PageHeader title={t('permissions.access.title')} description={t(`core.ui.levels.${level}`)}>
        <LevelSwitch permission="permissions.platform" />
      </PageHeader>
      <DataTable
        rows={people}
        searchable
        empty={t('permissions.access.empty')}
        columns={[
          { key: 'name', label: t('permissions.fields.name'), sortable: true },
          { key: 'email', label: t('permissions.fields.email'), sortable: true },
          {
            key: 'roleIds',
            label: t('permissions.roles.title'),
            render: ({ roleIds }) => namesOf(roleIds),
          },
          {
            key: 'permissions',
            label: t('permissions.access.direct'),
            render: ({ permissions }) => permissions.join(', '),
          },
        ]}
        rowHref={({ id }) => can('permissions.manage') && `/admin/access/${id}?level=${level}`}
      />
    </>
  );
}
