import { Dialog as Primitive } from 'radix-ui';
import { type ReactNode, useRef } from 'react';
import { useT } from '../../state/translations/use-t.ts';
import { Button } from '../primitives/button.tsx';

const PLACES = {
  centre: 'inset-x-4 top-[12vh] mx-auto max-h-[80vh] max-w-lg rounded-panel border',
  side: 'inset-y-0 start-0 w-72 max-w-[85vw] border-e',
};

interface DialogProps {
  /** Whether the dialog is shown. Its content is unmounted while it is closed. */
  open: boolean;
  /** Called when the user presses Escape or the close button, or clicks outside. */
  onClose(): void;
  /** The dialog's heading. */
  title: string;
  /** A line below the heading. */
  description?: string;
  /** `side` renders a drawer at the edge of the screen. Default: `centre`. */
  place?: keyof typeof PLACES;
  /** The ARIA role. Use `alertdialog` for an urgent question. Default: `dialog`. */
  role?: 'dialog' | 'alertdialog';
  /** The content below the heading. */
  children: ReactNode;
}

/**
 * A modal dialog that traps the keyboard focus, and returns it on closing. For a form, `FormDialog`
 * is shorter.
 */
export function Dialog({
  open,
  onClose,
  title,
  description,
  place = 'centre',
  role = 'dialog',
  children,
}: DialogProps): ReactNode {
  const t = useT();
  // Radix returns the focus only to a trigger of its own.
  const opener = useRef<Element | null>(null);
  return (
    <Primitive.Root open={open} onOpenChange={onClose}>
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-40 bg-black/50" />
        <Primitive.Content
          role={role}
          {...(description ? {} : { 'aria-describedby': undefined })}
          onOpenAutoFocus={() => {
            opener.current = document.activeElement;
          }}
          onCloseAutoFocus={() => (opener.current as HTMLElement | null)?.focus()}
          className={`fixed z-40 flex flex-col gap-4 overflow-y-auto bg-surface p-5 shadow-xl outline-none ${PLACES[place]}`}
        >
          <Primitive.Title className="pe-8 text-base font-semibold wrap-anywhere">
            {title}
          </Primitive.Title>
          {description && (
            <Primitive.Description className="text-muted wrap-anywhere">
              {description}
            </Primitive.Description>
          )}
          {children}
          <Button
            variant="ghost"
            icon="close"
            aria-label={t('core.ui.close')}
            onClick={onClose}
            className="absolute end-3 top-3"
          />
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
