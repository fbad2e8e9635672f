import type { PageProps } from '@mortise/core/contracts';
import { ActionButton, Card, PageHeader, usePath, useShell, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { consent } from '../endpoints/consent.ts';

export default function Consent({ client, scopes }: PageProps<typeof consent>): ReactNode {
  const t = useT();
  const href = usePath();
  const describe = (scope: string) =>
    scope.includes('.')
      ? t('oidc.scopes.permission', { scope })
      : t(`oidc.scopes.${scope as 'openid'}`);
  return (
    <>
      <PageHeader title={t('oidc.consent', { client })} description={useShell().user?.email} />
      <Card>
        <ul className="grid list-disc gap-1 ps-5">
          {scopes.map((scope) => (
            <li key={scope}>{describe(scope)}</li>
          ))}
        </ul>
        <div className="flex gap-2">
          <ActionButton
            label={t('oidc.allow')}
            primary
            method="post"
            href={href}
            data={{ allow: true }}
          />
          <ActionButton label={t('oidc.deny')} method="post" href={href} data={{ allow: false }} />
        </div>
      </Card>
    </>
  );
}
