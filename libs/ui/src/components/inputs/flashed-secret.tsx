import { usePage } from '@inertiajs/react';
import type { ReactNode } from 'react';
import { Alert } from '../display/alert.tsx';
import { CopyField } from './copy-field.tsx';

/** Shows a link or a token that an action flashed under `name`. It never reaches the history. */
export function FlashedSecret({
  name,
  label,
  title,
}: {
  name: string;
  label: string;
  title: string;
}): ReactNode {
  const value = usePage().flash[name];
  return (
    typeof value === 'string' && (
      <Alert title={title}>
        <CopyField label={label} value={value} />
      </Alert>
    )
  );
}
