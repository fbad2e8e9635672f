import type { ReactNode } from 'react';
import { Alert } from '../../components/display/alert.tsx';
import { Details } from '../../components/display/details.tsx';
import { Button } from '../../components/primitives/button.tsx';
import { useFormat } from '../../state/translations/use-format.ts';
import { useT } from '../../state/translations/use-t.ts';
import type { FormState, Values } from './form-context.ts';

const TIMESTAMP = /^\d{4}-\d\d-\d\dT\d\d:\d\d[\d:.]*Z$/;

interface ConflictProps {
  base: Values;
  theirs: Values;
  mine: Values;
  labels: ReadonlyMap<string, string>;
  formatters: FormState['formatters'];
  onKeepMine(): void;
  onTakeTheirs(): void;
}

export function changedFields(before: Values, after: Values): string[] {
  return Object.keys(after).filter(
    (name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]),
  );
}

/** Shown when optimistic locking rejects a save: what the other user changed, and how to go on. */
export function ConflictNotice({
  base,
  theirs,
  mine,
  labels,
  formatters,
  onKeepMine,
  onTakeTheirs,
}: ConflictProps): ReactNode {
  const t = useT();
  const format = useFormat();
  const showPlain = (value: unknown) => {
    // In the user's time zone, as its field shows it.
    if (typeof value === 'string' && TIMESTAMP.test(value)) return format.dateTime(value);
    if (typeof value === 'boolean') return t(value ? 'core.ui.yes' : 'core.ui.no');
    if (value === null || value === '') return '–';
    return typeof value === 'object' ? JSON.stringify(value) : String(value);
  };
  const alsoMine = changedFields(base, mine);
  const changes = changedFields(base, theirs).flatMap((name) => {
    const show = formatters.get(name) ?? showPlain;
    const values = { before: show(base[name]), after: show(theirs[name]), mine: show(mine[name]) };
    const text = t(
      alsoMine.includes(name) ? 'core.ui.conflict.bothChanged' : 'core.ui.conflict.changed',
      values,
    );
    return labels.has(name) ? [[labels.get(name) as string, text] as const] : [];
  });
  return (
    <Alert tone="warning" title={t('core.errors.versionConflict')}>
      {changes.length > 0 && <Details items={changes} />}
      <div className="flex flex-wrap gap-2">
        <Button onClick={onKeepMine}>{t('core.ui.conflict.keepMine')}</Button>
        <Button onClick={onTakeTheirs}>{t('core.ui.conflict.takeTheirs')}</Button>
      </div>
    </Alert>
  );
}
