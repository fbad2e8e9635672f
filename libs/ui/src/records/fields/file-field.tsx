import type { ReactNode } from 'react';
import { FileDrop } from '../../components/inputs/file-drop.tsx';
import { FieldFrame } from './field-frame.tsx';
import { type FieldProps, useField } from './use-field.ts';

interface FileFieldProps extends FieldProps {
  /** The file types that the browser offers, such as `image/*` or `.pdf`. Default: all. */
  accept?: string;
}

/**
 * A form field for uploading one file. The value is a `File` or null.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 */
export function FileField({ accept, ...props }: FileFieldProps): ReactNode {
  const field = useField<File | null>(props);
  return (
    <FieldFrame field={field} {...props}>
      <FileDrop {...field.control} accept={accept} onFiles={([file]) => field.set(file ?? null)}>
        {field.value?.name}
      </FileDrop>
    </FieldFrame>
  );
}
