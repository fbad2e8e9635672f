import type { ReactNode } from 'react';
import { createStore } from '../../state/stores/create-store.ts';
import { useT } from '../../state/translations/use-t.ts';
import { Button } from '../primitives/button.tsx';
import { Dialog } from './dialog.tsx';

interface Question {
  message: string;
  /** What the confirming button says. */
  label: string;
  danger?: boolean;
}

const asked = createStore<(Question & { resolve(answer: boolean): void }) | undefined>(undefined);

export function confirm(question: Question): Promise<boolean> {
  return new Promise((resolve) => asked.update(() => ({ ...question, resolve })));
}

export function Confirmation(): ReactNode {
  const t = useT();
  const question = asked.use();
  if (!question) return null;
  const answer = (isConfirmed: boolean) => () => {
    asked.update(() => undefined);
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
