import { type ComponentProps, type ReactNode, useState } from 'react';
import { Dialog } from '../../components/overlays/dialog.tsx';
import { Button } from '../../components/primitives/button.tsx';
import type { IconName } from '../../components/primitives/icon.tsx';
import { Form } from './form.tsx';

type FormDialogProps<Data extends object> = ComponentProps<typeof Form<Data>> & {
  /** The text of the button, and the dialog's heading. */
  label: string;
  /** An icon on the button. */
  icon?: IconName;
  /** Styles the button as the page's main action. Default: false. */
  primary?: boolean;
};

/**
 * A button that opens a `Form` in a dialog, which closes after a successful save. It takes all the
 * props of `Form`.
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
  const [isOpen, setOpen] = useState(false);
  const onSuccess = () => {
    setOpen(false);
    form.onSuccess?.();
  };
  return (
    <>
      <Button variant={primary ? 'primary' : 'secondary'} icon={icon} onClick={() => setOpen(true)}>
        {label}
      </Button>
      <Dialog open={isOpen} onClose={() => setOpen(false)} title={label}>
        <Form {...form} onSuccess={onSuccess} />
      </Dialog>
    </>
  );
}
