import type { PageProps } from '@mortise/core/contracts';
import { DataTable, LevelSwitch, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { templates as view } from '../endpoints/mail.ts';

export default function Templates({ level, templates }: PageProps<typeof view>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('email.templates')} description={t(`core.ui.levels.${level}`)}>
        <LevelSwitch permission="email.platform" />
      </PageHeader>
      <DataTable
        rows={templates}
        empty={t('core.ui.noMatches')}
        columns={[
          {
            key: 'name',
            label: t('email.template'),
            render: ({ name, language }) => `${name} (${language})`,
          },
          { key: 'subject', label: t('email.subject') },
          { key: 'isOverridden', label: t('email.overridden') },
        ]}
        rowHref={({ name, language }) =>
          `/admin/email/templates/edit?${new URLSearchParams({ level, name, language })}`
        }
      />
    </>
  );
}
