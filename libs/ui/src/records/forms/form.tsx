import { useForm } from '@inertiajs/react';
import { type ReactNode, type SubmitEvent, useEffect, useRef, useState } from 'react';
import { Alert } from '../../components/display/alert.tsx';
import { Progress } from '../../components/display/progress.tsx';
import { Button } from '../../components/primitives/button.tsx';
import { useT } from '../../state/translations/use-t.ts';
import { addressOf } from '../../state/urls/base-path.ts';
import { ConflictNotice, changedFields } from './conflict-notice.tsx';
import { FormContext, type FormState, type Values } from './form-context.ts';

type Errors = Record<string, string | undefined>;

interface FormProps<Data> {
  action: string;
  method?: 'post' | 'put' | 'patch' | 'delete';
  /** The values as stored. With a `version` among them, an edit conflict is shown and settled here. */
  initial: Data;
  submitLabel?: string;
  danger?: boolean;
  cancelHref?: string;
  /** Keeps this form's errors apart from those of others on the page. */
  errorBag?: string;
  /** Checks each changed field with the server on leaving it. Default: true. */
  checkFields?: boolean;
  onSuccess?(): void;
  children?: ReactNode | ((values: Data) => ReactNode);
}

export function Form<Data extends object>(props: FormProps<Data>): ReactNode {
  const { action, method = 'post', errorBag, checkFields = true, children } = props;
  const initial = props.initial as Values;
  const t = useT();
  const form = useForm(method, addressOf(action), initial as Record<string, string>);
  const values: Values = form.data;
  const element = useRef<HTMLFormElement>(null);
  const [labels] = useState(() => new Map<string, string>());
  const [base, setBase] = useState(initial);
  // Apart from Inertia's, which a late answer to a field check would wipe.
  const [refused, setRefused] = useState<Errors>({});
  const [unreadable, setUnreadable] = useState<Errors>({});
  const [saves, setSaves] = useState(0);

  const restart = (next: Values) => {
    setBase(initial);
    setRefused({});
    form.clearErrors();
    form.setData(next as Record<string, string>);
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a save starts over from the stored values
  useEffect(() => {
    if (saves > 0) restart(initial);
  }, [saves]);

  const focusFirstError = () =>
    setTimeout(
      () => element.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(),
      50,
    );
  const send = (data: Values) => {
    form.transform(() => data);
    form.submit({
      errorBag,
      preserveScroll: 'errors',
      onError: (errors) => {
        setRefused(errors);
        focusFirstError();
      },
      onSuccess: () => {
        setSaves(saves + 1);
        props.onSuccess?.();
      },
    });
  };
  const onSubmit = (event: SubmitEvent) => {
    event.preventDefault();
    if (!Object.values(unreadable).some(Boolean)) return form.processing || send(values);
    setRefused(unreadable);
    focusFirstError();
  };
  const keepMine = () => {
    const mine = Object.fromEntries(
      changedFields(base, values).map((name) => [name, values[name]]),
    );
    restart({ ...initial, ...mine });
    send({ ...initial, ...mine });
  };

  const state: FormState = {
    values,
    labels,
    errors: { ...form.errors, ...refused },
    change: (name, value, error) => {
      form.setData((data) => ({ ...data, [name]: value as string }));
      form.clearErrors(name);
      setUnreadable((errors) => ({ ...errors, [name]: error }));
      setRefused((errors) =>
        Object.fromEntries(Object.entries(errors).filter(([key]) => key.split('.')[0] !== name)),
      );
    },
    leave: (name, { relatedTarget }) => {
      const isSubmitting =
        relatedTarget instanceof HTMLButtonElement || relatedTarget instanceof HTMLAnchorElement;
      if (isSubmitting || !changedFields(base, values).includes(name)) return;
      if (unreadable[name]) return setRefused({ ...refused, [name]: unreadable[name] });
      if (!checkFields || values[name] instanceof File) return;
      form.transform((data) => data);
      form.validate(name);
    },
  };
  const unplaced = Object.entries(refused).filter(
    ([key, error]) => error && key !== 'version' && !labels.has(key.split('.')[0] ?? ''),
  );

  return (
    <form
      ref={element}
      noValidate
      onSubmit={onSubmit}
      className="flex w-full max-w-xl flex-col gap-4"
    >
      {refused.version && (
        <ConflictNotice
          base={base}
          theirs={initial}
          mine={values}
          labels={labels}
          onKeepMine={keepMine}
          onTakeTheirs={() => restart(initial)}
        />
      )}
      {unplaced.map(([key, error]) => (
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
        {props.cancelHref && <Button href={props.cancelHref}>{t('core.ui.cancel')}</Button>}
      </div>
    </form>
  );
}
