import type { PageProps } from '@mortise/core/contracts';
import {
  ActionButton,
  Card,
  CheckboxField,
  EmptyState,
  Form,
  IntegerField,
  JsonField,
  LevelSwitch,
  PageHeader,
  SelectField,
  TextField,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { shared } from '../endpoints/settings.ts';

type Props = PageProps<typeof shared>;

export default function Edit({ scope, settings }: Props): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader
        title={t(scope === 'user' ? 'settings.personal' : 'settings.title')}
        description={t(`settings.scopes.${scope}`)}
      >
        {scope !== 'user' && <LevelSwitch permission="settings.platform" />}
      </PageHeader>
      {settings.length === 0 && (
        <Card>
          <EmptyState title={t('settings.empty')} />
        </Card>
      )}
      {[...Map.groupBy(settings, ({ group }) => group)].map(([group, members]) => (
        <Card key={group} title={group}>
          {members.map((setting) => {
            const { key, value, isSet } = setting;
            const href = `/settings/${key}?scope=${scope}`;
            return (
              <div
                key={`${key} ${isSet}`}
                className="flex flex-wrap items-end justify-between gap-2 border-t pt-4"
              >
                <Form
                  method="put"
                  action={href}
                  initial={{ value }}
                  errorBag={key}
                  checkFields={false}
                >
                  <Input setting={setting} />
                </Form>
                <ActionButton
                  label={t('core.ui.reset')}
                  method="delete"
                  href={href}
                  danger={false}
                  hidden={!isSet}
                />
              </div>
            );
          })}
        </Card>
      ))}
    </>
  );
}

function Input({
  setting: { label, description, type, choices = [], isSet },
}: {
  setting: Props['settings'][number];
}): ReactNode {
  const t = useT();
  const field = { name: 'value', label, hint: description };
  if (type === 'boolean') return <CheckboxField {...field} />;
  if (type === 'number') return <IntegerField {...field} />;
  if (type === 'json') return <JsonField {...field} />;
  if (type === 'choice')
    return <SelectField {...field} options={choices.map((value) => ({ value, label: value }))} />;
  if (type === 'secret')
    return (
      <TextField
        {...field}
        type="password"
        autoComplete="off"
        placeholder={isSet ? t('settings.secretIsSet') : undefined}
      />
    );
  return <TextField {...field} />;
}
