import type { ReactNode } from 'react';
import { FileDrop } from '../../components/inputs/file-drop.tsx';
import { FieldFrame } from './field-frame.tsx';
import { type FieldProps, useField } from './use-field.ts';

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
