import type { PageProps } from '@mortise/core/contracts';
import {
  ActionButton,
  Card,
  Form,
  FormDialog,
  PageHeader,
  TextAreaField,
  TextField,
  useShell,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import { MailBody } from '../components/mail-body.tsx';
import type { template as view } from '../endpoints/mail.ts';

export default function Template({ level, template, preview }: PageProps<typeof view>): ReactNode {
  const t = useT();
  const { user } = useShell();
  const { name, language, subject, body, isOverridden, variables } = template;
  const query = new URLSearchParams({ level, name, language });
  return (
    <>
      <PageHeader title={`${name} (${language})`} description={t(`core.ui.levels.${level}`)}>
        <ActionButton
          label={t('core.ui.reset')}
          method="delete"
          href={`/admin/email/template?${query}`}
          confirm={t('email.confirmReset')}
          hidden={!isOverridden}
        />
        <FormDialog
          label={t('email.testSend')}
          icon="mail"
          action={`/admin/email/template/test?${query}`}
          initial={{ to: user?.email ?? '' }}
          submitLabel={t('email.send')}
        >
          <TextField name="to" label={t('email.to')} type="email" />
        </FormDialog>
      </PageHeader>
      <div className="grid items-start gap-6 xl:grid-cols-2">
        <Card>
          <Form
            key={String(isOverridden)}
            method="put"
            action={`/admin/email/template?${query}`}
            initial={{ subject, body }}
          >
            <TextField name="subject" label={t('email.subject')} />
            <TextAreaField
              name="body"
              label={t('email.body')}
              rows={12}
              hint={t('email.variables', { names: variables.join(', ') })}
            />
          </Form>
        </Card>
        <MailBody key={body} {...preview} source={`/api/email/template/html?${query}`} />
      </div>
    </>
  );
}
