import type { PageProps } from '@mortise/core/contracts';
import { Card, Form, PageHeader, TextField, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { PermissionPicker } from '../components/permission-picker.tsx';
import type { editRole } from '../endpoints/views.ts';

export default function Role({ level, role, catalog }: PageProps<typeof editRole>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader
        title={role?.name ?? t('permissions.roles.new')}
        description={t(`core.ui.levels.${level}`)}
      />
      <Card>
        <Form
          method={role ? 'put' : 'post'}
          action={`/admin/roles${role ? `/${role.id}` : ''}?level=${level}`}
          initial={role ?? { name: '', permissions: [] }}
          cancelHref={`/admin/roles?level=${level}`}
        >
          <TextField name="name" label={t('permissions.fields.name')} />
          <PermissionPicker catalog={catalog} />
        </Form>
      </Card>
    </>
  );
}
