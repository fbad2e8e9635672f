import type { PageProps } from '@mortise/core/contracts';
import { Card, CheckboxGroup, Form, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { PermissionPicker } from '../components/permission-picker.tsx';
import type { person as view } from '../endpoints/views.ts';

export default function Person({
  level,
  person,
  grants,
  roles,
  catalog,
}: PageProps<typeof view>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={person.name} description={t(`core.ui.levels.${level}`)} />
      <Card>
        <Form
          method="put"
          action={`/admin/access/${person.id}?level=${level}`}
          initial={grants}
          cancelHref={`/admin/access?level=${level}`}
        >
          <CheckboxGroup
            name="roleIds"
            label={t('permissions.roles.title')}
            hint={roles.length === 0 ? t('permissions.roles.empty') : undefined}
            options={roles.map(({ id, name }) => ({ value: id, label: name }))}
          />
          <h2 className="font-medium">{t('permissions.access.direct')}</h2>
          <PermissionPicker catalog={catalog} />
        </Form>
      </Card>
    </>
  );
}
