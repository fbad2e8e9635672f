import type { Toast } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { createStore } from '../../state/stores/create-store.ts';
import { useT } from '../../state/translations/use-t.ts';
import { Button } from '../primitives/button.tsx';

const DURATION_MS = { success: 5000, error: 15_000 };
const shown = createStore<readonly Toast[]>([]);

/**
 * Shows a notification at the bottom of the screen: a success for 5 seconds, an error for 15. At
 * most three are shown, and a repeated message replaces the earlier one.
 *
 * @example
 * ```ts
 * import { toast } from '@mortise/ui';
 *
 * toast({ kind: 'success', message: 'The export has started.' });
 * ```
 */
export function toast(notification: Toast): void {
  shown.update((toasts) => [
    ...toasts.filter(({ message }) => message !== notification.message).slice(-2),
    notification,
  ]);
  setTimeout(dismiss, DURATION_MS[notification.kind], notification);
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
