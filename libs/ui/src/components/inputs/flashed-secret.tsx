import { usePage } from '@inertiajs/react';
import type { ReactNode } from 'react';
import { Alert } from '../display/alert.tsx';
import { CopyField } from './copy-field.tsx';

interface FlashedSecretProps {
  /** The key in the flash data. */
  name: string;
  /** The input's name for screen readers. */
  label: string;
  /** The message above the value, for example that it is shown only once. */
  title: string;
}

/**
 * Shows a link or token from an action's flash data with a copy button, and nothing if there is
 * none. Flash data is never stored in the browser's history.
 */
export function FlashedSecret({ name, label, title }: FlashedSecretProps): ReactNode {
  const value = usePage().flash[name];
  return (
    typeof value === 'string' && (
      <Alert title={title}>
        <CopyField label={label} value={value} />
      </Alert>
    )
  );
}
