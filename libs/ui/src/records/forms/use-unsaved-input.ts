import { usePage } from '@inertiajs/react';
import { type RefObject, use, useLayoutEffect } from 'react';
import { unsavedForms } from '../../state/stores/unsaved-input.ts';
import { changedFields } from './conflict-notice.tsx';
import { FormHostContext, type Values } from './form-context.ts';

interface FormInput {
  readonly element: RefObject<HTMLFormElement | null>;
  readonly base: Values;
  readonly values: Values;
  readonly hasUnparsedText: boolean;
  readonly warnUnsaved: boolean | undefined;
}

/** Reports a form's unsaved input. The returned function lets it go, until the next change. */
export function useUnsavedInput(input: FormInput): () => void {
  const { element, base, values, hasUnparsedText } = input;
  const { layout } = usePage().props;
  const { hasUnsavedInput } = use(FormHostContext);
  const warns = input.warnUnsaved ?? layout !== 'public';
  useLayoutEffect(() => {
    const isUnsaved = (name: string) =>
      !(isBlank(base[name]) && isBlank(values[name])) && !isPassword(element.current, name);
    const hasInput = warns && (hasUnparsedText || changedFields(base, values).some(isUnsaved));
    if (hasUnsavedInput) hasUnsavedInput.current = hasInput;
    if (hasInput) unsavedForms.add(element);
    return () => void unsavedForms.delete(element);
  }, [element, base, values, hasUnparsedText, warns, hasUnsavedInput]);
  return () => void unsavedForms.delete(element);
}

function isBlank(value: unknown): boolean {
  return (value ?? '') === '';
}

/** A password manager fills these in without the user. */
function isPassword(form: HTMLFormElement | null, name: string): boolean {
  const input = form?.elements.namedItem(name);
  return input instanceof HTMLInputElement && input.type === 'password';
}
