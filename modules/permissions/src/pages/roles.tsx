import type { PageProps } from '@mortise/core/contracts';
import { Button, DataTable, LevelSwitch, PageHeader, useCan, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { roles as view } from '../endpoints/views.ts';

export default function Roles({ level, roles }: PageProps<typeof view>): ReactNode {
  const t = useT();
  const canManage = useCan()('permissions.manage');
  const urlOf = (path: string) => `/admin/roles/${path}?level=${level}`;
  return (
    <>
      <PageHeader title={t('permissions.roles.title')} description={t(`core.ui.levels.${level}`)}>
        <LevelSwitch permission="permissions.platform" />
        {canManage && (
          <Button href={urlOf('create')} variant="primary" icon="plus">
            {t('permissions.roles.new')}
          </Button>
        )}
      </PageHeader>
      <DataTable
        rows={roles}
        empty={t('permissions.roles.empty')}
        columns={[
          { key: 'name', label: t('permissions.fields.name') },
          {
            key: 'permissions',
            label: t('permissions.fields.permissions'),
            render: ({ permissions }) => permissions.join(', '),
          },
        ]}
        rowHref={({ id }) => canManage && urlOf(id)}
        rowActions={({ id, name }) => [
          {
            label: t('core.ui.delete'),
            method: 'delete',
            href: urlOf(id),
            confirm: t('permissions.roles.confirmDelete', { name }),
            hidden: !canManage,
          },
        ]}
      />
    </>
  );
}
