import { type ReactNode, useRef } from 'react';
import { useT } from '../../state/translations/use-t.ts';
import { toast } from '../overlays/toasts.tsx';
import { Button } from '../primitives/button.tsx';
import { INPUT_CLASSES } from './input-classes.ts';

interface CopyFieldProps {
  /** The input's name for screen readers. */
  label: string;
  /** The text to show and copy. */
  value: string;
}

/** A read-only input with a button that copies its text to the clipboard. It needs no `Form`. */
export function CopyField({ label, value }: CopyFieldProps): ReactNode {
  const t = useT();
  const input = useRef<HTMLInputElement>(null);
  const copy = async () => {
    input.current?.select();
    // Plain HTTP has no clipboard API, and a browser may refuse it.
    const isCopied = await (navigator.clipboard?.writeText(value) ?? Promise.reject()).then(
      () => true,
      () => document.execCommand('copy'),
    );
    if (isCopied) toast({ kind: 'success', message: t('core.ui.copied') });
  };
  return (
    <div className="flex w-full gap-2">
      <input
        ref={input}
        readOnly
        dir="ltr"
        aria-label={label}
        value={value}
        className={`${INPUT_CLASSES} font-mono`}
      />
      <Button icon="copy" onClick={copy}>
        {t('core.ui.copy')}
      </Button>
    </div>
  );
}
