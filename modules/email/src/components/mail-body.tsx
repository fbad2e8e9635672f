import { Card, Tabs, urlOf, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

export function MailBody({
  subject,
  source,
  text,
}: {
  subject: string;
  source: string;
  text: string;
}): ReactNode {
  const t = useT();
  const frame = (
    <iframe
      key={text}
      title={subject}
      src={urlOf(source)}
      sandbox=""
      className="h-80 w-full rounded-control border"
    />
  );
  return (
    <Card title={subject}>
      <Tabs
        tabs={[
          { label: 'HTML', content: frame },
          {
            label: t('email.text'),
            content: <pre className="whitespace-pre-wrap wrap-anywhere">{text}</pre>,
          },
        ]}
      />
    </Card>
  );
}
