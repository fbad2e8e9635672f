import type { Reference } from '@mortise/core/contracts';
import { lazy, type ReactNode, Suspense, use, useEffect, useState } from 'react';
import { Skeleton } from '../../components/display/progress.tsx';
import { reloadOnFailure } from '../../state/loading/reload-once.ts';
import { useT } from '../../state/translations/use-t.ts';
import { FieldFrame } from '../fields/field-frame.tsx';
import { type FieldProps, useField } from '../fields/use-field.ts';
import { FormContext } from '../forms/form-context.ts';

const Combobox = lazy(() => reloadOnFailure(import('./combobox.tsx')));

interface RecordPickerProps extends FieldProps {
  /**
   * The path of an endpoint that takes `ChoiceQuery` and returns `cursorPaged(Reference)`. It may
   * have a query string.
   */
  source: string;
  /** The labels of the ids in the form's `initial`. It does not change the value. */
  selected?: Reference | readonly Reference[] | null;
  /** Lets the user pick several records. The value is then an array of ids. Default: false. */
  multiple?: boolean;
}

/**
 * A form field for picking a related record, or several. It searches on the server, and fetches
 * more as the user scrolls. The value is an id, or null for no choice. Its code is loaded only when
 * a page renders it.
 *
 * @throws `Error` if it is rendered outside a `Form`.
 * @example
 * ```tsx
 * import type { Reference } from '@mortise/core/contracts';
 * import { RecordPicker } from '@mortise/ui';
 *
 * export function TagsField({ tags }: { tags?: Reference[] }) {
 *   const source = '/api/tickets/choices/tags';
 *   return <RecordPicker multiple name="tagIds" label="Tags" source={source} selected={tags} />;
 * }
 * ```
 */
export function RecordPicker({
  source,
  selected,
  multiple = false,
  ...props
}: RecordPickerProps): ReactNode {
  const t = useT();
  const field = useField<string | readonly string[] | null>(props);
  const chosenIds = idsOf(field.value);
  // Never emptied, because an edit conflict also names the records that were chosen before.
  const [labels] = useState(() => new Map<string, string | null>());
  for (const { id, label } of [selected ?? []].flat()) labels.set(id, label);
  const labelOf = (id: string) =>
    labels.get(id) ?? t(labels.has(id) ? 'core.ui.noAccess' : 'core.ui.chosenRecord');

  const formatters = use(FormContext)?.formatters;
  useEffect(() => {
    formatters?.set(props.name, (value) => idsOf(value).map(labelOf).join(', ') || '–');
    return () => void formatters?.delete(props.name);
  });

  const remove = (id: string) =>
    field.set(multiple ? chosenIds.filter((other) => other !== id) : null);
  const pick = ({ id, label }: Reference) => {
    labels.set(id, label);
    if (!multiple) field.set(id);
    else if (chosenIds.includes(id)) remove(id);
    else field.set([...chosenIds, id]);
  };
  return (
    <FieldFrame field={field} {...props}>
      <Suspense fallback={<Skeleton className="h-9" />}>
        <Combobox
          control={field.control}
          label={props.label}
          source={source}
          multiple={multiple}
          optional={!!props.optional}
          chosenIds={chosenIds}
          labelOf={labelOf}
          onPick={pick}
          onRemove={remove}
        />
      </Suspense>
    </FieldFrame>
  );
}

function idsOf(value: unknown): string[] {
  return [value || []].flat() as string[];
}
