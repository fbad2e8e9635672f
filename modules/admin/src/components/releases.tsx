import type { PageProps } from '@mortise/core/contracts';
import { ActionButton, Badge, Card, type Tone, useCan, useFormat, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { modules } from '../endpoints/modules.ts';

type Release = PageProps<typeof modules>['releases'][number];

const ALWAYS_SHOWN = 5;
const TONES: Record<Release['state'], Tone> = {
  served: 'success',
  replaced: 'neutral',
  rolledBack: 'neutral',
  superseded: 'neutral',
  unfit: 'warning',
};

export function Releases({ releases }: { releases: readonly Release[] }): ReactNode {
  const t = useT();
  if (releases.length === 0) return null;
  const current = releases.filter((release, index) => index < ALWAYS_SHOWN || isInEffect(release));
  const older = releases.filter((release) => !current.includes(release));
  return (
    <Card title={t('admin.releases.title')} description={t('admin.releases.intro')}>
      <ReleaseList releases={current} />
      {older.length > 0 && (
        <details>
          <summary className="cursor-pointer py-1 font-medium">{t('admin.releases.older')}</summary>
          <ReleaseList releases={older} />
        </details>
      )}
    </Card>
  );
}

function isInEffect({ state }: Release): boolean {
  return state === 'served' || state === 'unfit';
}

function ReleaseList({ releases }: { releases: readonly Release[] }): ReactNode {
  return (
    <ul className="divide-y">
      {releases.map((release) => (
        <ReleaseItem key={release.id} {...release} />
      ))}
    </ul>
  );
}

function ReleaseItem(release: Release): ReactNode {
  const { id, module, state, tenants, note, publishedAt, rolledBackBy, differences } = release;
  const t = useT();
  const format = useFormat();
  const can = useCan();
  const facts = [
    format.dateTime(publishedAt),
    tenants?.join(', ') ?? t('admin.releases.allTenants'),
    note,
    rolledBackBy && t('admin.releases.rolledBackBy', { name: rolledBackBy }),
  ];
  return (
    <li className="flex flex-wrap items-center gap-x-4 gap-y-2 py-3">
      <div className="grid min-w-0 flex-1 basis-56 gap-1 wrap-anywhere">
        <p className="flex flex-wrap items-center gap-2 font-medium">
          {t('admin.releases.name', { id, module })}
          <Badge tone={TONES[state]}>{t(`admin.releases.states.${state}`)}</Badge>
        </p>
        <p className="text-muted">{facts.filter(Boolean).join(' · ')}</p>
        {differences.map((difference) => (
          <p key={difference} lang="en" className="font-mono text-xs text-muted">
            {difference}
          </p>
        ))}
      </div>
      <ActionButton
        label={t('admin.releases.rollBack', { id })}
        method="post"
        href={`/admin/modules/releases/${id}/rollback`}
        hidden={!can('admin.rollBackPages') || !isInEffect(release)}
      />
    </li>
  );
}
