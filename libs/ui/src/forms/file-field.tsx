import type { ReactNode } from 'react';
import { FileDrop } from '../controls/file-drop.tsx';
import { FieldFrame } from './field-frame.tsx';
import { type FieldProps, useField } from './form-context.ts';

export function FileField({ accept, ...props }: FieldProps & { accept?: string }): ReactNode {
  const field = useField<File | null>(props);
  return (
    <FieldFrame field={field} {...props}>
      <FileDrop {...field.control} accept={accept} onFiles={([file]) => field.set(file ?? null)}>
        {field.value?.name}
      </FileDrop>
    </FieldFrame>
  );
}
