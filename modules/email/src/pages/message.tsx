import type { PageProps } from '@mortise/core/contracts';
import { ActionButton, Alert, PageHeader, useCan, useFormat, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { MailBody } from '../components/mail-body.tsx';
import type { message as view } from '../endpoints/mail.ts';

export default function Message({
  level,
  reachesPeople,
  message: { id, to, subject, text, error, status, createdAt },
}: PageProps<typeof view>): ReactNode {
  const t = useT();
  const format = useFormat();
  const can = useCan();
  return (
    <>
      <PageHeader
        title={to}
        description={`${t(`email.statuses.${status}`)} · ${format.dateTime(createdAt)}`}
      >
        <ActionButton
          label={t('email.resend')}
          method="post"
          href={`/admin/email/messages/${id}/resend?level=${level}`}
          hidden={status === 'sent' || !reachesPeople || !can('email.resend')}
        />
      </PageHeader>
      {error && <Alert tone="danger" title={error} />}
      {text === null ? (
        <Alert title={t('email.hidden')} />
      ) : (
        <MailBody
          subject={subject}
          text={text}
          source={`/api/email/messages/${id}/html?level=${level}`}
        />
      )}
    </>
  );
}
