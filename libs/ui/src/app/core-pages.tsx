import { Head } from '@inertiajs/react';
import type { MessageKey } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { Card } from '../components/display/card.tsx';
import { EmptyState } from '../components/display/empty-state.tsx';
import { PageHeader } from '../components/display/page-header.tsx';
import { Button } from '../components/primitives/button.tsx';
import { useShell } from '../state/shell/use-shell.ts';
import { useT } from '../state/translations/use-t.ts';
import { usePath } from '../state/urls/base-path.ts';

const ERROR_TITLES: Record<number, MessageKey> = {
  403: 'core.ui.noAccess',
  404: 'core.ui.pageNotFound',
};

export function ErrorPage({
  status,
  detail,
  requestId,
}: {
  status: number;
  detail: string;
  requestId: string;
}): ReactNode {
  const t = useT();
  const title = t(ERROR_TITLES[status] ?? 'core.ui.requestFailed');
  const [path, query] = usePath().split('?');
  // As after following an old link to a filter that is gone, or a colleague's link to the bin.
  const isQueryRefused =
    !!query && (status === 422 || (status === 403 && new URLSearchParams(query).has('deleted')));
  return (
    <div className="grid justify-items-center gap-3 py-16 text-center">
      <Head title={title} />
      <p className="text-5xl font-semibold text-primary">{status}</p>
      <h1 className="text-2xl font-semibold tracking-tight">{title}</h1>
      <p className="text-muted wrap-anywhere">{detail}</p>
      {status >= 500 && (
        <p className="font-mono text-xs text-muted">{t('core.ui.requestId', { requestId })}</p>
      )}
      <div className="mt-3 flex flex-wrap justify-center gap-2">
        {isQueryRefused && (
          <Button href={path} variant="primary">
            {t('core.ui.list.openUnfiltered')}
          </Button>
        )}
        <Button href="/">{t('core.ui.goHome')}</Button>
      </div>
    </div>
  );
}

export function WelcomePage(): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={useShell().appName} />
      <Card>
        <EmptyState title={t('core.ui.nothingHere')} />
      </Card>
    </>
  );
}
