import { type ReactNode, useRef } from 'react';
import { toast } from '../overlays/toasts.tsx';
import { useT } from '../translations/use-t.ts';
import { Button } from './button.tsx';
import { INPUT_LOOK } from './input-look.ts';

export function CopyField({ label, value }: { label: string; value: string }): ReactNode {
  const t = useT();
  const input = useRef<HTMLInputElement>(null);
  // Without HTTPS there is no clipboard, and the selection has to do.
  const copy = () => {
    input.current?.select();
    navigator.clipboard?.writeText(value).then(
      () => toast({ kind: 'success', message: t('core.ui.copied') }),
      () => {},
    );
  };
  return (
    <div className="flex w-full gap-2">
      <input
        ref={input}
        readOnly
        dir="ltr"
        aria-label={label}
        value={value}
        className={`${INPUT_LOOK} font-mono`}
      />
      <Button icon="copy" onClick={copy}>
        {t('core.ui.copy')}
      </Button>
    </div>
  );
}
