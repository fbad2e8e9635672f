import type { ReactNode } from 'react';
import { createStore } from '../../state/stores/create-store.ts';
import { useT } from '../../state/translations/use-t.ts';
import { Button } from '../primitives/button.tsx';
import { Dialog } from './dialog.tsx';

interface ConfirmOptions {
  /** The question to ask. */
  message: string;
  /** The text of the confirming button. */
  label: string;
  /** Styles the confirming button as destructive. Default: false. */
  danger?: boolean;
}

const pending = createStore<(ConfirmOptions & { resolve(isConfirmed: boolean): void }) | undefined>(
  undefined,
);

/**
 * Asks the user to confirm in a modal dialog. Resolves to true if they do, and to false if they
 * cancel or close it. One question is shown at a time: a second call replaces the first, which
 * resolves to false.
 *
 * @example
 * ```ts
 * import { confirm } from '@mortise/ui';
 *
 * export async function discardDraft() {
 *   const isConfirmed = await confirm({ message: 'Discard the draft?', label: 'Discard' });
 *   if (isConfirmed) localStorage.removeItem('draft');
 * }
 * ```
 */
export function confirm(question: ConfirmOptions): Promise<boolean> {
  return new Promise((resolve) =>
    pending.update((replaced) => {
      replaced?.resolve(false);
      return { ...question, resolve };
    }),
  );
}

export function ConfirmDialog(): ReactNode {
  const t = useT();
  const question = pending.use();
  if (!question) return null;
  const answer = (isConfirmed: boolean) => () => {
    pending.update(() => undefined);
    question.resolve(isConfirmed);
  };
  return (
    <Dialog
      open
      role="alertdialog"
      onClose={answer(false)}
      title={t('core.ui.areYouSure')}
      description={question.message}
    >
      <div className="flex flex-wrap justify-end gap-2">
        <Button onClick={answer(false)}>{t('core.ui.cancel')}</Button>
        <Button variant={question.danger ? 'danger' : 'primary'} onClick={answer(true)}>
          {question.label}
        </Button>
      </div>
    </Dialog>
  );
}
