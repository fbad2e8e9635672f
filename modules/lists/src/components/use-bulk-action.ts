import { router } from '@inertiajs/react';
import type { ListDescription, Translate } from '@mortise/core/contracts';
import { confirm, toast, useT } from '@mortise/ui';
import { useEffect, useEffectEvent, useState } from 'react';
import { labelOf } from '../row-label.ts';
import type { BulkReport } from '../schemas.ts';
import { messageOf, request, statusOf } from './request.ts';

const POLL_MS = 1000;

/** An action on some rows, or on all `total` that match `query`. */
export interface Wish {
  readonly action: ListDescription['actions'][number];
  readonly rows?: readonly { id: string }[];
  readonly query?: string;
  readonly total?: string;
}

/** What `ListTable` passes to the slot `list.bulk`. */
export interface BulkProps {
  list: ListDescription;
  /** What the user has just asked for. */
  request?: Wish;
  /** The job to follow, which the URL holds so that it survives a reload. */
  runId: string | null;
  /** Called once the server has accepted the request. */
  onStart(): void;
  /** Sets the job to follow, or with `''` none. */
  onRun(id: string): void;
}

interface BulkState {
  /** The translated name of the action. */
  readonly label: string;
  /** Undefined until the server has answered. */
  readonly report?: BulkReport;
}

interface BulkAction {
  readonly current?: BulkState;
  stop(): void;
  dismiss(): void;
}

/** Confirms and sends each request, and follows the job that it may become. */
export function useBulkAction(props: BulkProps): BulkAction {
  const { list, request: wish, runId, onStart, onRun } = props;
  const t = useT();
  const [current, setCurrent] = useState<BulkState>();
  const showError = (error: unknown) => toast({ kind: 'error', message: messageOf(error, t) });
  const dismiss = () => {
    setCurrent(undefined);
    if (runId) onRun('');
  };

  const show = (report: BulkReport) => {
    const label = list.actions.find(({ name }) => name === report.action)?.label ?? list.title;
    setCurrent({ label, report });
    if (report.state !== 'running') router.reload();
  };

  const start = useEffectEvent(async ({ action, rows, query, total }: Wish) => {
    if (current && (current.report?.state ?? 'running') === 'running')
      return toast({ kind: 'error', message: t('lists.bulk.busy') });
    const { label } = action;
    const message = questionOf({ action, rows, total }, t);
    if (message && !(await confirm({ message, label, danger: action.name === 'delete' }))) return;
    dismiss();
    setCurrent({ label });
    try {
      const path = `${list.api}/bulk/${action.name}${query ? `?${query}` : ''}`;
      const body = rows ? { ids: rows.map(({ id }) => id) } : { all: true };
      const report = await request<BulkReport>('post', path, { body });
      onStart();
      if (report.id) onRun(report.id);
      if (report.state === 'done' && report.skippedCount === 0) {
        setCurrent(undefined);
        toast({
          kind: 'success',
          message: t('lists.bulk.done', { action: label, count: report.doneCount }),
        });
        router.reload();
      } else {
        show(withLabels(report, list, rows));
      }
    } catch (error) {
      setCurrent(undefined);
      showError(error);
    }
  });
  useEffect(() => {
    if (wish) void start(wish);
  }, [wish]);

  const onPolled = useEffectEvent((report: BulkReport) =>
    show(withLabels(report, list, wish?.rows)),
  );
  const onGone = useEffectEvent(dismiss);
  useEffect(() => {
    if (!runId) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    let timer: ReturnType<typeof setTimeout>;
    const poll = async () => {
      try {
        const path = `/api/bulk-actions/${encodeURIComponent(runId)}`;
        const report = await request<BulkReport>('get', path, { signal });
        onPolled(report);
        if (report.state !== 'running') return;
      } catch (error) {
        // As in a link from someone else. Any other failure may pass.
        if ([401, 403, 404].includes(statusOf(error) ?? 0)) return onGone();
      }
      if (!signal.aborted) timer = setTimeout(poll, POLL_MS);
    };
    void poll();
    return () => {
      controller.abort();
      clearTimeout(timer);
      // Nothing would move its progress on, as after Back.
      setCurrent((old) => (old?.report?.id === runId ? undefined : old));
    };
  }, [runId]);

  const stop = () => void request('post', `/api/bulk-actions/${runId}/cancel`).catch(showError);
  return { current, stop, dismiss };
}

/** An action on all rows is always confirmed, because the user has not seen them. */
function questionOf({ action, rows, total }: Wish, t: Translate): string | undefined {
  if (rows && !action.confirm) return undefined;
  const question = action.confirm ?? t('lists.bulk.confirm', { action: action.label });
  const extent = rows
    ? t('lists.bulk.rows', { count: rows.length })
    : t('lists.bulk.allRows', { total });
  return `${question} ${extent}`;
}

/** The server knows only the ids of rows that were picked one by one. */
function withLabels(
  report: BulkReport,
  list: ListDescription,
  rows: Wish['rows'] = [],
): BulkReport {
  const labels = new Map(rows.map((row) => [row.id, labelOf(list, row)]));
  const skipped = report.skipped.map((row) => ({ ...row, label: row.label ?? labels.get(row.id) }));
  return { ...report, skipped };
}
