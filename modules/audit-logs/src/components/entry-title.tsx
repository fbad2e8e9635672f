import { useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { EntryOut } from '../contracts.ts';
import { SYSTEM_ACCESS } from '../system-access.ts';

export function EntryTitle({ kind, action }: Pick<EntryOut, 'kind' | 'action'>): ReactNode {
  const t = useT();
  if (kind === 'change') return t(`audit-logs.actions.${action as 'created'}`);
  if (action === SYSTEM_ACCESS) return t('audit-logs.systemAccess');
  return `${t(`audit-logs.kinds.${kind}`)}: ${action}`;
}
