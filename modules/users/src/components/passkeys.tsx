import { http, router, usePage } from '@inertiajs/react';
import { Button, Card, DataTable, FormDialog, TextField, toast, useT } from '@mortise/ui';
import type { PublicKeyCredentialCreationOptionsJSON } from '@simplewebauthn/browser';
import { type ReactNode, useEffect } from 'react';
import { CurrentPasswordField } from './fields.tsx';

const webAuthn = () => import('@simplewebauthn/browser');

export function Passkeys({
  passkeys,
}: {
  passkeys: { id: string; name: string; createdAt: string }[];
}): ReactNode {
  const t = useT();
  const { name, passkeyOptions } = usePage().flash as {
    name?: string;
    passkeyOptions?: PublicKeyCredentialCreationOptionsJSON;
  };
  useEffect(() => {
    if (!passkeyOptions) return;
    webAuthn()
      .then(({ startRegistration }) => startRegistration({ optionsJSON: passkeyOptions }))
      .then((credential) =>
        router.post('/account/passkeys', { name, answer: credential } as never, {
          preserveScroll: true,
        }),
      )
      .catch(() => toast({ kind: 'error', message: t('users.errors.passkeyRefused') }));
  }, [passkeyOptions, name, t]);
  const add = (
    <FormDialog
      label={t('users.passkeys.add')}
      action="/account/passkeys/options"
      initial={{ name: '', currentPassword: '' }}
      checkFields={false}
      submitLabel={t('users.continue')}
    >
      <TextField name="name" label={t('users.fields.name')} />
      <CurrentPasswordField />
    </FormDialog>
  );
  return (
    <Card
      title={t('users.passkeys.title')}
      description={t(isSecureContext ? 'users.passkeys.intro' : 'users.passkeys.needHttps')}
      actions={isSecureContext && add}
    >
      {passkeys.length > 0 && (
        <DataTable
          rows={passkeys}
          empty=""
          columns={[
            { key: 'name', label: t('users.fields.name') },
            { key: 'createdAt', label: t('users.passkeys.added'), format: 'date' },
          ]}
          rowActions={({ id }) => [
            { label: t('core.ui.delete'), method: 'delete', href: `/account/passkeys/${id}` },
          ]}
        />
      )}
    </Card>
  );
}

export function PasskeyButton({ returnTo }: { returnTo: string }): ReactNode {
  const t = useT();
  // Browsers offer no passkeys over plain HTTP.
  if (!isSecureContext) return null;
  const signIn = async () => {
    const { data } = await http
      .getClient()
      .request({ method: 'post', url: '/api/auth/passkey-challenge' });
    const { startAuthentication } = await webAuthn();
    const credential = await startAuthentication({ optionsJSON: JSON.parse(data) });
    router.post('/account/passkey-login', { answer: credential, returnTo } as never);
  };
  const showError = ({ response }: { response?: { data: string } }) =>
    toast({
      kind: 'error',
      message: response ? JSON.parse(response.data).detail : t('users.errors.passkeyRefused'),
    });
  return (
    <Button icon="key" onClick={() => signIn().catch(showError)}>
      {t('users.passkeys.use')}
    </Button>
  );
}
