import { Alert, Button, Card, Details, Progress, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { PlainTable } from './plain-table.tsx';
import type { Status } from './status.ts';

const COUNTS = ['created', 'updated', 'unchanged', 'failed'] as const;

/** The progress of an import that runs, and the outcome of one that has ended. */
export function Result({ status }: { status: Status }): ReactNode {
  const t = useT();
  const { id, state, total, processed, failed, errors, canResume } = status;
  const failure = errors.find(({ row }) => row === undefined);
  const rowErrors = errors.filter(({ row }) => row !== undefined);
  const progress =
    total === null ? t('import-export.reading') : t('import-export.progress', { processed, total });
  const download = (
    <Button href={`/api/imports/${id}/failed-rows`} download>
      {t('import-export.download')}
    </Button>
  );

  return (
    <>
      {failure && <Alert tone="danger" title={failure.message} />}
      {state === 'running' && canResume && (
        <Alert tone="warning" title={t('import-export.stalled')} />
      )}
      {state === 'done' && (
        <Alert
          tone={failed > 0 ? 'warning' : 'success'}
          title={
            failed > 0
              ? t('import-export.doneWithErrors', { count: failed })
              : t('import-export.done')
          }
        />
      )}
      {(state === 'running' || total !== null) && (
        <Card
          title={progress}
          description={state === 'running' ? t('import-export.goesOn') : undefined}
        >
          {state !== 'done' && (
            <Progress label={progress} percent={total ? (100 * processed) / total : 0} />
          )}
          <Details
            items={COUNTS.map((key) => [
              t(`import-export.counts.${key}`),
              t('import-export.number', { value: status[key] }),
            ])}
          />
        </Card>
      )}
      {failed > 0 && (
        <Card
          title={t('import-export.failedRows')}
          description={t('import-export.failedRowsHint')}
          actions={download}
        >
          <PlainTable
            label={t('import-export.failedRows')}
            headings={[
              t('import-export.row'),
              t('import-export.column'),
              t('import-export.reason'),
            ]}
            rows={rowErrors.map(({ row, column, field, message }) => [
              row,
              column ?? field,
              message,
            ])}
          />
        </Card>
      )}
    </>
  );
}
