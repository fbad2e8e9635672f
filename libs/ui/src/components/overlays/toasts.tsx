import type { Toast } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { createStore } from '../../state/stores/create-store.ts';
import { useT } from '../../state/translations/use-t.ts';
import { Button } from '../primitives/button.tsx';

const SHOWN_MS = { success: 5000, error: 15_000 };
const shown = createStore<readonly Toast[]>([]);

export function toast(next: Toast): void {
  shown.update((toasts) => [
    ...toasts.filter(({ message }) => message !== next.message).slice(-2),
    next,
  ]);
  setTimeout(dismiss, SHOWN_MS[next.kind], next);
}

function dismiss(old: Toast): void {
  shown.update((toasts) => toasts.filter((each) => each !== old));
}

export function Toasts(): ReactNode {
  const t = useT();
  return (
    <div
      aria-live="polite"
      className="pointer-events-none fixed inset-x-4 bottom-4 z-50 grid justify-items-center gap-2"
    >
      {shown.use().map((each) => (
        <div
          key={each.message}
          className={`flex w-full max-w-sm items-center gap-2 rounded-panel border border-s-4 bg-surface py-1.5 ps-4 pe-1.5 shadow-lg ${each.kind === 'error' ? 'border-s-danger' : 'border-s-success'}`}
        >
          <p className="flex-1 wrap-anywhere">{each.message}</p>
          <Button
            variant="ghost"
            icon="close"
            aria-label={t('core.ui.dismiss')}
            className="pointer-events-auto"
            onClick={() => dismiss(each)}
          />
        </div>
      ))}
    </div>
  );
}
