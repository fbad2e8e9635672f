import { usePoll } from '@inertiajs/react';
import type { PageProps } from '@mortise/core/contracts';
import {
  Badge,
  DataTable,
  Filter,
  LevelSwitch,
  PageHeader,
  Progress,
  type Tone,
  useCan,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { JobState } from '../contracts.ts';
import type { browse } from '../endpoints/jobs.ts';

const TONES: Record<JobState, Tone> = {
  created: 'neutral',
  active: 'info',
  retry: 'warning',
  completed: 'success',
  failed: 'danger',
  cancelled: 'neutral',
};
const CANCELLABLE: readonly JobState[] = ['created', 'active', 'retry'];

export default function Browse({ level, jobs, schedules }: PageProps<typeof browse>): ReactNode {
  const t = useT();
  const can = useCan();
  const canManage = can('background-jobs.manage');
  usePoll(2000, { only: ['jobs'] });
  const states = (Object.keys(TONES) as JobState[]).map((value) => ({
    value,
    label: t(`background-jobs.states.${value}`),
  }));
  return (
    <>
      <PageHeader title={t('background-jobs.title')} description={t(`core.ui.levels.${level}`)}>
        <LevelSwitch permission="background-jobs.platform" />
      </PageHeader>
      <DataTable
        rows={jobs}
        searchable
        filters={<Filter name="state" label={t('background-jobs.state')} options={states} />}
        empty={t('background-jobs.empty')}
        columns={[
          { key: 'name', label: t('background-jobs.name') },
          {
            key: 'state',
            label: t('background-jobs.state'),
            render: ({ name, state, progress }) =>
              progress ? (
                <Progress label={name} percent={progress} />
              ) : (
                <Badge tone={TONES[state]}>{t(`background-jobs.states.${state}`)}</Badge>
              ),
          },
          { key: 'attempts', label: t('background-jobs.attempts'), format: 'number' },
          { key: 'createdAt', label: t('background-jobs.createdAt'), format: 'dateTime' },
          {
            key: 'error',
            label: t('background-jobs.error'),
            render: ({ error }) => <span className="whitespace-normal wrap-anywhere">{error}</span>,
          },
        ]}
        rowActions={({ id, state }) => [
          {
            label: t('background-jobs.retry'),
            method: 'post',
            href: `/admin/jobs/${id}/retry?level=${level}`,
            hidden: !canManage || state !== 'failed',
          },
          {
            label: t('core.ui.cancel'),
            method: 'post',
            href: `/admin/jobs/${id}/cancel?level=${level}`,
            danger: true,
            hidden: !canManage || !CANCELLABLE.includes(state),
          },
        ]}
      />
      {schedules.length > 0 && (
        <DataTable
          rows={schedules}
          empty=""
          columns={[
            { key: 'name', label: t('background-jobs.schedule') },
            {
              key: 'cron',
              label: t('background-jobs.cron'),
              render: ({ cron, timeZone }) => (
                <code>
                  {cron} {timeZone}
                </code>
              ),
            },
            { key: 'nextRunAt', label: t('background-jobs.nextRun'), format: 'dateTime' },
          ]}
          rowActions={({ name }) => [
            {
              label: t('background-jobs.runNow'),
              method: 'post',
              href: `/admin/jobs/schedules/${name}/run`,
            },
          ]}
        />
      )}
    </>
  );
}
