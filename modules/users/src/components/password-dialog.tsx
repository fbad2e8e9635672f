import { FormDialog, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { CurrentPasswordField } from './fields.tsx';

/** A button for an action that first asks for the user's password. */
export function PasswordDialog(props: {
  label: string;
  method: 'post' | 'delete';
  action: string;
}): ReactNode {
  const t = useT();
  return (
    <FormDialog
      {...props}
      initial={{ currentPassword: '' }}
      checkFields={false}
      submitLabel={t('users.continue')}
    >
      <CurrentPasswordField />
    </FormDialog>
  );
}
