import { TextField, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

export function EmailField(): ReactNode {
  return (
    <TextField
      name="email"
      label={useT()('users.fields.email')}
      type="email"
      autoComplete="username"
    />
  );
}

export function NameField(): ReactNode {
  return <TextField name="name" label={useT()('users.fields.name')} autoComplete="name" />;
}

export function CurrentPasswordField(): ReactNode {
  return (
    <TextField
      name="currentPassword"
      label={useT()('users.fields.currentPassword')}
      type="password"
      autoComplete="current-password"
    />
  );
}

export function NewPasswordField(): ReactNode {
  const t = useT();
  return (
    <TextField
      name="password"
      label={t('users.fields.newPassword')}
      hint={t('users.fields.passwordHint')}
      type="password"
      autoComplete="new-password"
    />
  );
}
