import type { PageProps } from '@mortise/core/contracts';
import {
  Card,
  DataTable,
  EmptyState,
  FormDialog,
  IntegerField,
  PageHeader,
  ReferenceField,
  SelectField,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { Target } from '../contracts.ts';
import type { browse } from '../endpoints/flags.ts';

const SOURCES = {
  user: '/api/users',
  role: '/api/permissions/roles',
  tenant: '/api/tenants',
  global: '',
};

export default function Browse({ flags }: PageProps<typeof browse>): ReactNode {
  const t = useT();
  const stateLabel = (isOn: boolean) => t(isOn ? 'feature-flags.on' : 'feature-flags.off');
  const rolloutLabel = (percentage: number) => {
    const isPartial = percentage > 0 && percentage < 100;
    return isPartial ? t('feature-flags.share', { percentage }) : stateLabel(percentage === 100);
  };
  return (
    <>
      <PageHeader title={t('feature-flags.title')} description={t('feature-flags.intro')} />
      {flags.length === 0 && (
        <Card>
          <EmptyState title={t('feature-flags.empty')} />
        </Card>
      )}
      {flags.map(({ key, label, default: isOn, overrides }) => (
        <Card
          key={key}
          title={label}
          description={t('feature-flags.default', { key, state: stateLabel(isOn) })}
          actions={<NewOverride flag={key} />}
        >
          {overrides.length > 0 && (
            <DataTable
              rows={overrides}
              empty=""
              columns={[
                {
                  key: 'target',
                  label: t('feature-flags.target'),
                  render: ({ target, targetId }) =>
                    `${t(`feature-flags.targets.${target}`)} ${targetId}`,
                },
                {
                  key: 'percentage',
                  label: t('feature-flags.state'),
                  render: ({ percentage }) => rolloutLabel(percentage),
                },
              ]}
              rowActions={({ target, targetId }) => [
                {
                  label: t('core.ui.delete'),
                  method: 'delete',
                  href: `/admin/flags/${key}/override?${new URLSearchParams({ target, targetId: targetId ?? '' })}`,
                },
              ]}
            />
          )}
        </Card>
      ))}
    </>
  );
}

function NewOverride({ flag }: { flag: string }): ReactNode {
  const t = useT();
  const targets = (Object.keys(SOURCES) as Target[]).map((value) => ({
    value,
    label: t(`feature-flags.targets.${value}`),
  }));
  return (
    <FormDialog
      label={t('feature-flags.override')}
      method="put"
      action={`/admin/flags/${flag}/override`}
      initial={{ target: 'global' as Target, targetId: null, percentage: 100 }}
    >
      {({ target }) => (
        <>
          <SelectField name="target" label={t('feature-flags.target')} options={targets} />
          {SOURCES[target] && (
            <ReferenceField
              key={target}
              name="targetId"
              label={t(`feature-flags.targets.${target}`)}
              source={SOURCES[target]}
            />
          )}
          <IntegerField
            name="percentage"
            label={t('feature-flags.percentage')}
            hint={t('feature-flags.percentageHint')}
          />
        </>
      )}
    </FormDialog>
  );
}
