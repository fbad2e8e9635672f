import type { PageProps } from '@mortise/core/contracts';
import { Badge, Card, DataTable, Details, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { Releases } from '../components/releases.tsx';
import type { modules as view } from '../endpoints/modules.ts';

export default function Modules({ modules, releases }: PageProps<typeof view>): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('admin.modules.title')} description={t('admin.modules.intro')} />
      <Releases releases={releases} />
      {modules.map(({ name, version, dependsOn, routes, applied, pending, checks }) => {
        const failing = checks.filter(({ healthy }) => !healthy).map((check) => check.name);
        const health =
          failing.length > 0 ? (
            <Badge tone="danger">
              {t('admin.modules.failing', { checks: failing.join(', ') })}
            </Badge>
          ) : (
            <Badge tone="success">{t('admin.modules.healthy')}</Badge>
          );
        return (
          <Card key={name} title={name} actions={health}>
            <Details
              items={[
                [t('admin.modules.version'), version],
                [t('admin.modules.dependsOn'), dependsOn.join(', ') || '–'],
                [
                  t('admin.modules.migrations'),
                  t('admin.modules.migrationCounts', {
                    applied: applied.length,
                    pending: pending.length,
                  }),
                ],
              ]}
            />
            <details>
              <summary className="cursor-pointer py-1 font-medium">
                {t('admin.modules.routes', { count: routes.length })}
              </summary>
              <DataTable
                rows={routes}
                empty="–"
                columns={[
                  {
                    key: 'path',
                    label: t('admin.modules.route'),
                    render: ({ method, path }) => (
                      <code>
                        {method} {path}
                      </code>
                    ),
                  },
                  { key: 'access', label: t('admin.modules.access') },
                ]}
              />
            </details>
          </Card>
        );
      })}
    </>
  );
}
