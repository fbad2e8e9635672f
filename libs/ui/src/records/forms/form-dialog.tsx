import { type ComponentProps, type ReactNode, useRef, useState } from 'react';
import { confirm } from '../../components/overlays/confirm.tsx';
import { Dialog } from '../../components/overlays/dialog.tsx';
import { Button } from '../../components/primitives/button.tsx';
import type { IconName } from '../../components/primitives/icon.tsx';
import { useT } from '../../state/translations/use-t.ts';
import { Form } from './form.tsx';
import { FormHostContext } from './form-context.ts';

type FormDialogProps<Data extends object> = ComponentProps<typeof Form<Data>> & {
  /** The text of the button, and the dialog's heading. */
  label: string;
  /** An icon on the button. */
  icon?: IconName;
  /** Styles the button as the page's main action. Default: false. */
  primary?: boolean;
};

/**
 * A button that opens a `Form` in a dialog, which closes after a successful save. It asks before
 * it closes with unsaved input, and takes all the props of `Form`.
 *
 * @example
 * ```tsx
 * import { FormDialog, TextField } from '@mortise/ui';
 *
 * export const newTag = (
 *   <FormDialog label="New tag" icon="plus" action="/tags" initial={{ name: '' }}>
 *     <TextField name="name" label="Name" />
 *   </FormDialog>
 * );
 * ```
 */
export function FormDialog<Data extends object>({
  label,
  icon,
  primary,
  ...form
}: FormDialogProps<Data>): ReactNode {
  const t = useT();
  const [isOpen, setOpen] = useState(false);
  const hasUnsavedInput = useRef(false);
  const confirmDiscard = () =>
    confirm({
      message: t('core.ui.unsaved.close'),
      label: t('core.ui.unsaved.discard'),
      danger: true,
    });
  const close = async () => {
    if (!hasUnsavedInput.current || (await confirmDiscard())) setOpen(false);
  };
  const onSuccess = () => {
    setOpen(false);
    form.onSuccess?.();
  };
  return (
    <>
      <Button variant={primary ? 'primary' : 'secondary'} icon={icon} onClick={() => setOpen(true)}>
        {label}
      </Button>
      <Dialog open={isOpen} onClose={close} title={label}>
        <FormHostContext value={{ hasUnsavedInput }}>
          <Form {...form} onSuccess={onSuccess} />
        </FormHostContext>
      </Dialog>
    </>
  );
}
