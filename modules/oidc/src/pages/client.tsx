import type { PageProps } from '@mortise/core/contracts';
import {
  ActionButton,
  Card,
  CheckboxField,
  CheckboxGroup,
  CopyField,
  FlashedSecret,
  Form,
  ListField,
  PageHeader,
  TextField,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { client as view } from '../endpoints/clients.ts';

export default function Client({ client, grantable }: PageProps<typeof view>): ReactNode {
  const t = useT();
  const href = `/admin/oidc/clients/${client.id}`;
  return (
    <>
      <PageHeader title={client.name}>
        <ActionButton
          label={t('oidc.renew')}
          method="post"
          href={`${href}/secret`}
          confirm={t('oidc.confirmRenew')}
          hidden={client.isPublic}
        />
      </PageHeader>
      <FlashedSecret name="secret" label={t('oidc.secret')} title={t('oidc.shownOnce')} />
      <Card title={t('oidc.id')}>
        <CopyField label={t('oidc.id')} value={client.id} />
      </Card>
      <Card>
        <Form method="put" action={href} initial={client} cancelHref="/admin/oidc">
          <TextField name="name" label={t('oidc.name')} />
          <ListField name="redirectUris" label={t('oidc.redirectUris')} optional />
          <ListField name="logoutUris" label={t('oidc.logoutUris')} optional />
          {!client.isPublic && <CheckboxField name="actsAlone" label={t('oidc.actsAlone')} />}
          <CheckboxGroup
            name="permissions"
            label={t('oidc.permissions')}
            options={grantable.map((value) => ({ value, label: value }))}
          />
        </Form>
      </Card>
    </>
  );
}
