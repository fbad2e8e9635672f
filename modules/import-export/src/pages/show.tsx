import { router, usePoll } from '@inertiajs/react';
import type { PageProps } from '@mortise/core/contracts';
import { Alert, Button, confirm, PageHeader, urlOf, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { Mapping } from '../components/mapping.tsx';
import { PreviewCard } from '../components/preview-card.tsx';
import { Questions } from '../components/questions.tsx';
import { Result } from '../components/result.tsx';
import { useRequest } from '../components/use-request.ts';
import type { ImportOptions } from '../contracts.ts';
import type { show } from '../endpoints/views.ts';

const POLL_MS = 700;

export default function Show({ list, status, preview }: PageProps<typeof show>): ReactNode {
  const t = useT();
  const { send, error, isBusy } = useRequest();
  const { id, state, questions, total, canResume } = status;
  const url = `/api/imports/${id}`;
  const uploadPage = `/imports/new?${new URLSearchParams({ list: status.list })}`;

  const act = async (method: 'post' | 'patch', path: string, data: ImportOptions = {}) => {
    await send({ method, url: url + path, data });
    router.reload();
  };
  const change = (options: ImportOptions) => act('patch', '', options);
  const discard = async () => {
    const label = t('import-export.discard');
    const message = t('import-export.confirmDiscard');
    if (!(await confirm({ message, label, danger: true }))) return;
    if ((await send({ method: 'delete', url })) !== undefined)
      router.visit(urlOf(uploadPage), { replace: true });
  };

  return (
    <>
      <PageHeader
        title={status.fileName}
        parents={[
          { label: list.title, href: list.page },
          { label: t('import-export.import'), href: uploadPage },
        ]}
      >
        {state === 'running' ? (
          <Button onClick={() => act('post', '/stop')}>{t('import-export.stop')}</Button>
        ) : (
          <Button onClick={discard}>{t('import-export.discard')}</Button>
        )}
        {canResume && (
          <Button variant="primary" onClick={() => act('post', '/start')}>
            {t('import-export.resume')}
          </Button>
        )}
        {state === 'needs-input' && total !== null && (
          <Button
            variant="primary"
            disabled={isBusy || questions.length > 0 || total === 0}
            onClick={() => act('post', '/start')}
          >
            {t('import-export.start', { count: total })}
          </Button>
        )}
        {state === 'done' && (
          <Button variant="primary" href={list.page}>
            {t('import-export.showList')}
          </Button>
        )}
      </PageHeader>
      {error && <Alert tone="danger" title={error} />}
      {state === 'running' && <Poll />}
      {state === 'needs-input' ? (
        <>
          <Questions questions={questions} onAnswer={change} />
          <Mapping status={status} onChange={change} />
          <PreviewCard {...preview} />
        </>
      ) : (
        <Result status={status} />
      )}
    </>
  );
}

function Poll(): ReactNode {
  usePoll(POLL_MS);
  return null;
}
