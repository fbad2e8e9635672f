import { type ComponentProps, type ReactNode, useState } from 'react';
import { Dialog } from '../../components/overlays/dialog.tsx';
import { Button } from '../../components/primitives/button.tsx';
import type { IconName } from '../../components/primitives/icon.tsx';
import { Form } from './form.tsx';

type FormDialogProps<Data extends object> = ComponentProps<typeof Form<Data>> & {
  label: string;
  icon?: IconName;
  primary?: boolean;
};

/** A button that opens a short form, which closes once it is saved. */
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
