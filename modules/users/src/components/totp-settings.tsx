import { usePage } from '@inertiajs/react';
import { Card, CopyField, FlashedSecret, Form, TextField, useT } from '@mortise/ui';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { PasswordDialog } from './password-dialog.tsx';

const QrCode = lazy(() => import('./qr-code.tsx'));

export function TotpSettings({ isEnabled }: { isEnabled: boolean }): ReactNode {
  const t = useT();
  const flashed = usePage().flash as { uri?: string; setUp?: string };
  // Held in state, because the response to a wrong code no longer has the flash data.
  const [enrollment, setEnrollment] = useState(flashed);
  if (flashed.setUp && flashed.setUp !== enrollment.setUp) setEnrollment(flashed);
  const toggle = (
    <PasswordDialog
      label={t(isEnabled ? 'users.codes.turnOff' : 'users.codes.turnOn')}
      method={isEnabled ? 'delete' : 'post'}
      action="/account/codes"
    />
  );
  return (
    <Card
      title={t('users.codes.title')}
      description={t(isEnabled ? 'users.codes.isOn' : 'users.codes.isOff')}
      actions={toggle}
    >
      {!isEnabled && enrollment.uri && (
        <Form
          key={enrollment.setUp}
          method="put"
          action="/account/codes"
          initial={{ setUp: enrollment.setUp, code: '' }}
          checkFields={false}
          onSuccess={() => setEnrollment({})}
          submitLabel={t('users.codes.confirm')}
        >
          <Suspense>
            <QrCode text={enrollment.uri} label={t('users.codes.scan')} />
          </Suspense>
          <CopyField
            label={t('users.codes.key')}
            value={new URL(enrollment.uri).searchParams.get('secret') ?? ''}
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
