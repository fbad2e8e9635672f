import { Button, Progress, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { type BulkProps, useBulkAction } from '../components/use-bulk-action.ts';
import type { BulkReport } from '../schemas.ts';

export default function BulkAction(props: BulkProps): ReactNode {
  const t = useT();
  const { current, stop, dismiss } = useBulkAction(props);
  if (!current) return null;
  const { label, report } = current;
  const isRunning = !report || report.state === 'running';
  return (
    <section
      // The user may have asked from the bottom of a long page.
      ref={report ? reveal : undefined}
      aria-label={label}
      className="flex scroll-mt-20 items-start gap-3 border-b bg-subtle px-4 py-3"
    >
      <div className="grid min-w-0 flex-1 gap-2">
        {!report && <p role="status">{t('lists.bulk.starting', { action: label })}</p>}
        {report &&
          (isRunning ? (
            <Running label={label} report={report} />
          ) : (
            <Outcome label={label} report={report} />
          ))}
      </div>
      {report && (
        <Button onClick={isRunning ? stop : dismiss}>
          {t(isRunning ? 'lists.bulk.stop' : 'core.ui.close')}
        </Button>
      )}
    </section>
  );
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

interface ReportProps {
  label: string;
  report: BulkReport;
}

function Running({ label, report }: ReportProps): ReactNode {
  const t = useT();
  const total = report.totalCount;
  const handled = report.doneCount + report.skippedCount;
  return (
    <>
      <p className="font-medium tabular-nums">
        {t('lists.bulk.running', { action: label, handled, total })}
      </p>
      <Progress label={label} percent={(100 * handled) / Math.max(1, total)} />
      <p className="text-muted">{t('lists.bulk.goesOn')}</p>
    </>
  );
}

function Outcome({ label, report }: ReportProps): ReactNode {
  const t = useT();
  const { state, doneCount, skippedCount, skipped } = report;
  const sentences = [
    t('lists.bulk.done', { action: label, count: doneCount }),
    (state === 'cancelled' || state === 'failed') && t(`lists.bulk.${state}`),
    skippedCount > 0 && t('lists.bulk.skipped', { count: skippedCount }),
    skippedCount > skipped.length && t('lists.bulk.firstSkipped', { count: skipped.length }),
  ];
  return (
    <>
      <p role="alert" className="py-2 font-medium">
        {sentences.filter(Boolean).join(' ')}
      </p>
      {skipped.length > 0 && (
        <ul
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it
          tabIndex={0}
          aria-label={t('lists.bulk.skippedRows')}
          className="max-h-48 divide-y overflow-y-auto rounded-control border bg-surface"
        >
          {skipped.map((row) => (
            <li key={row.id} className="grid gap-x-4 px-3 py-2 sm:grid-cols-2">
              <span className="truncate font-medium">{row.label ?? row.id}</span>
              <span className="text-muted wrap-anywhere">{row.reason}</span>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
