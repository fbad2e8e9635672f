import type { PageProps } from '@mortise/core/contracts';
import { Alert, Badge, DataTable, LevelSwitch, PageHeader, type Tone, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { MessageStatus } from '../contracts.ts';
import type { messages as view } from '../endpoints/mail.ts';

const TONES: Record<MessageStatus, Tone> = {
  queued: 'warning',
  sent: 'success',
  kept: 'info',
  failed: 'danger',
};

export default function Messages({
  level,
  messages,
  reachesPeople,
}: PageProps<typeof view>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('email.title')} description={t(`core.ui.levels.${level}`)}>
        <LevelSwitch permission="email.platform" />
      </PageHeader>
      {!reachesPeople && <Alert title={t('email.mailbox')} />}
      <DataTable
        rows={messages}
        searchable
        empty={t('email.empty')}
        columns={[
          { key: 'subject', label: t('email.subject') },
          { key: 'to', label: t('email.to'), sortable: true },
          {
            key: 'status',
            label: t('email.status'),
            sortable: true,
            render: ({ status }) => (
              <Badge tone={TONES[status]}>{t(`email.statuses.${status}`)}</Badge>
            ),
          },
          { key: 'createdAt', label: t('email.date'), format: 'dateTime' },
        ]}
        rowHref={({ id }) => `/admin/email/messages/${id}?level=${level}`}
      />
    </>
  );
}
