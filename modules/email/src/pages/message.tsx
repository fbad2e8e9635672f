import type { PageProps } from '@mortise/core/contracts';
import { Alert, PageHeader, useFormat, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { MailBody } from '../components/mail-body.tsx';
import type { message as view } from '../endpoints/mail.ts';

export default function Message({
  level,
  message: { id, to, subject, text, error, status, createdAt },
}: PageProps<typeof view>): ReactNode {
  const [t, format] = [useT(), useFormat()];
  return (
    <>
      <PageHeader
        title={to}
        description={`${t(`email.statuses.${status}`)} · ${format.dateTime(createdAt)}`}
      />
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
