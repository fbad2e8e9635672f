import { useForm } from '@inertiajs/react';
import { type ReactNode, type SubmitEvent, use, useEffect, useRef, useState } from 'react';
import { Alert } from '../../components/display/alert.tsx';
import { Progress } from '../../components/display/progress.tsx';
import { Button } from '../../components/primitives/button.tsx';
import { useT } from '../../state/translations/use-t.ts';
import { urlOf } from '../../state/urls/base-path.ts';
import { ConflictNotice, changedFields } from './conflict-notice.tsx';
import { FormContext, FormHostContext, type FormState, type Values } from './form-context.ts';
import { useNameCheck } from './use-name-check.ts';
import { useUnsavedInput } from './use-unsaved-input.ts';

type Errors = Record<string, string | undefined>;

interface FormProps<Data> {
  /** The path to submit to. */
  action: string;
  /** The HTTP method. Default: `post`. */
  method?: 'post' | 'put' | 'patch' | 'delete';
  /**
   * The stored values, which the form starts with and returns to after a save. All are sent, also
   * those without a field. Include the record's `version` for optimistic locking: the form then
   * shows an edit conflict and lets the user resolve it.
   */
  initial: Data;
  /** The text of the submit button. Default: "Save", translated. */
  submitLabel?: string;
  /** Styles the submit button as destructive. Default: false. */
  danger?: boolean;
  /** Adds a Cancel button that leads to this path. */
  cancelHref?: string;
  /** A name that separates this form's errors from those of other forms on the page. */
  errorBag?: string;
  /** Validates each changed field on the server when it loses the focus. Default: true. */
  checkFields?: boolean;
  /**
   * The names of the fields to disable, such as a record's `allowed.readOnly`. Their values are
   * still sent.
   */
  readOnly?: readonly string[];
  /**
   * Asks before the user leaves the page, or closes the form's dialog, with unsaved input. Default:
   * true, except in the `public` layout.
   */
  warnUnsaved?: boolean;
  /** Called after the server has accepted the submission. */
  onSuccess?(): void;
  /** The fields, or a function that receives the current values and returns them. */
  children?: ReactNode | ((values: Data) => ReactNode);
}

/**
 * Holds the values of the fields inside it and submits them to an action. It renders the submit
 * button, the server's validation errors, upload progress and edit conflicts. `formFor` returns one
 * whose field names are checked by `tsc`.
 *
 * @example
 * ```tsx
 * import { DecimalField, Form, TextField } from '@mortise/ui';
 *
 * export const form = (
 *   <Form action="/orders" initial={{ customerEmail: '', total: '' }} cancelHref="/orders">
 *     <TextField name="customerEmail" label="Customer email" type="email" />
 *     <DecimalField name="total" label="Total" />
 *   </Form>
 * );
 * ```
 */
export function Form<Data extends object>(props: FormProps<Data>): ReactNode {
  const { action, method = 'post', errorBag, checkFields = true, children } = props;
  const initial = props.initial as Values;
  const t = useT();
  const form = useForm(method, urlOf(action), initial as Record<string, string>);
  const values: Values = form.data;
  const element = useRef<HTMLFormElement>(null);
  const [labels] = useState(() => new Map<string, string>());
  const [formatters] = useState<FormState['formatters']>(() => new Map());
  const [base, setBase] = useState(initial);
  // Separate from Inertia's errors, which a late response to a field validation would clear.
  const [shownErrors, setShownErrors] = useState<Errors>({});
  const [parseErrors, setParseErrors] = useState<Errors>({});
  const [saveCount, setSaveCount] = useState(0);
  const host = use(FormHostContext);
  const { checkName, warnings } = useNameCheck(method, action);
  const hasUnparsedText = Object.values(parseErrors).some(Boolean);
  const allowLeaving = useUnsavedInput({
    element,
    base,
    values,
    hasUnparsedText,
    warnUnsaved: props.warnUnsaved,
  });

  const resetTo = (next: Values) => {
    setBase(initial);
    setShownErrors({});
    form.clearErrors();
    form.setData(next as Record<string, string>);
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a save starts over from the stored values
  useEffect(() => {
    if (saveCount > 0) resetTo(initial);
  }, [saveCount]);

  const focusFirstError = () =>
    setTimeout(
      () => element.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(),
      50,
    );
  const send = (data: Values) => {
    form.transform(() => data);
    form.submit({
      errorBag,
      preserveScroll: host.preserveScroll ?? 'errors',
      // Inertia follows a redirect to a URL with a fragment by a second visit.
      onBefore: (visit) => {
        if (visit.method === 'get') allowLeaving();
      },
      onError: (errors) => {
        setShownErrors(errors);
        focusFirstError();
      },
      onSuccess: () => {
        allowLeaving();
        setSaveCount(saveCount + 1);
        props.onSuccess?.();
      },
    });
  };
  const onSubmit = (event: SubmitEvent) => {
    event.preventDefault();
    if (hasUnparsedText) {
      setShownErrors(parseErrors);
      focusFirstError();
    } else if (!form.processing) {
      send(values);
    }
  };
  const keepMine = () => {
    const mine = Object.fromEntries(
      changedFields(base, values).map((name) => [name, values[name]]),
    );
    resetTo({ ...initial, ...mine });
    send({ ...initial, ...mine });
  };

  const state: FormState = {
    values,
    labels,
    formatters,
    readOnly: props.readOnly,
    checkName,
    errors: { ...form.errors, ...shownErrors },
    onChange: (name, value, error) => {
      form.setData((data) => ({ ...data, [name]: value as string }));
      form.clearErrors(name);
      setParseErrors((errors) => ({ ...errors, [name]: error }));
      setShownErrors((errors) =>
        Object.fromEntries(Object.entries(errors).filter(([key]) => key.split('.')[0] !== name)),
      );
    },
    onBlur: (name, { relatedTarget }) => {
      const isSubmitting =
        relatedTarget instanceof HTMLButtonElement || relatedTarget instanceof HTMLAnchorElement;
      if (isSubmitting || !changedFields(base, values).includes(name)) return;
      if (parseErrors[name]) return setShownErrors({ ...shownErrors, [name]: parseErrors[name] });
      if (!checkFields || values[name] instanceof File) return;
      form.transform((data) => data);
      form.validate(name);
    },
  };
  const errorsWithoutField = Object.entries(shownErrors).filter(
    ([key, error]) => error && key !== 'version' && !labels.has(key.split('.')[0] ?? ''),
  );

  return (
    <form
      ref={element}
      noValidate
      onSubmit={onSubmit}
      className="flex w-full max-w-xl flex-col gap-4"
    >
      {warnings.map((warning) => (
        <Alert key={warning} tone="warning" title={warning} />
      ))}
      {shownErrors.version && (
        <ConflictNotice
          base={base}
          theirs={initial}
          mine={values}
          labels={labels}
          formatters={formatters}
          onKeepMine={keepMine}
          onTakeTheirs={() => resetTo(initial)}
        />
      )}
      {errorsWithoutField.map(([key, error]) => (
        <Alert key={key} tone="danger" title={error as string} />
      ))}
      <FormContext value={state}>
        {typeof children === 'function' ? children(values as Data) : children}
      </FormContext>
      {form.progress && (
        <Progress label={t('core.ui.uploading')} percent={form.progress.percentage ?? 0} />
      )}
      <div className="flex flex-wrap gap-2 pt-1">
        <Button
          type="submit"
          variant={props.danger ? 'danger' : 'primary'}
          aria-disabled={form.processing}
        >
          {props.submitLabel ?? t('core.ui.save')}
        </Button>
        {props.cancelHref && (
          <Button href={props.cancelHref} onClick={allowLeaving}>
            {t('core.ui.cancel')}
          </Button>
        )}
        {host.onCancel && <Button onClick={host.onCancel}>{t('core.ui.cancel')}</Button>}
      </div>
    </form>
  );
}
