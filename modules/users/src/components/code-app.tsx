import { usePage } from '@inertiajs/react';
import { Card, CopyField, FlashedSecret, Form, TextField, useT } from '@mortise/ui';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { PasswordDialog } from './password-dialog.tsx';

const QrCode = lazy(() => import('./qr-code.tsx'));

export function CodeApp({ isOn }: { isOn: boolean }): ReactNode {
  const t = useT();
  const flashed = usePage().flash as { uri?: string; setUp?: string };
  // Kept past a wrong code, which brings a page without the flash.
  const [begun, setBegun] = useState(flashed);
  if (flashed.setUp && flashed.setUp !== begun.setUp) setBegun(flashed);
  const toggle = (
    <PasswordDialog
      label={t(isOn ? 'users.codes.turnOff' : 'users.codes.turnOn')}
      method={isOn ? 'delete' : 'post'}
      action="/account/codes"
    />
  );
  return (
    <Card
      title={t('users.codes.title')}
      description={t(isOn ? 'users.codes.isOn' : 'users.codes.isOff')}
      actions={toggle}
    >
      {!isOn && begun.uri && (
        <Form
          key={begun.setUp}
          method="put"
          action="/account/codes"
          initial={{ setUp: begun.setUp, code: '' }}
          checkFields={false}
          onSuccess={() => setBegun({})}
          submitLabel={t('users.codes.confirm')}
        >
          <Suspense>
            <QrCode text={begun.uri} label={t('users.codes.scan')} />
          </Suspense>
          <CopyField
            label={t('users.codes.key')}
            value={new URL(begun.uri).searchParams.get('secret') ?? ''}
          />
          <TextField
            name="code"
            label={t('users.codes.code')}
            hint={t('users.codes.scan')}
            autoComplete="one-time-code"
          />
        </Form>
      )}
      <FlashedSecret
        name="recoveryCodes"
        label={t('users.codes.recovery')}
        title={t('users.codes.keepRecovery')}
      />
    </Card>
  );
}
