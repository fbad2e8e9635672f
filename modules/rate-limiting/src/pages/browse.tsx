import type { PageProps } from '@mortise/core/contracts';
import { ActionButton, Card, FormDialog, IntegerField, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { browse } from '../endpoints/policies.ts';

export default function Browse({ policies }: PageProps<typeof browse>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('rate-limiting.title')} />
      {policies.map(({ key, label, by, limit, seconds, isTuned }) => (
        <Card
          key={key}
          title={label}
          description={t(`rate-limiting.summary.${by}`, { limit, seconds })}
          actions={
            <div className="flex gap-2">
              <ActionButton
                label={t('core.ui.reset')}
                method="delete"
                href={`/admin/rate-limits/${key}`}
                danger={false}
                hidden={!isTuned}
              />
              <FormDialog
                label={t('core.ui.edit')}
                method="put"
                action={`/admin/rate-limits/${key}`}
                initial={{ limit, seconds }}
              >
                <IntegerField name="limit" label={t('rate-limiting.limit')} />
                <IntegerField name="seconds" label={t('rate-limiting.seconds')} />
              </FormDialog>
            </div>
          }
        />
      ))}
    </>
  );
}
