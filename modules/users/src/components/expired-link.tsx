import { Alert, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

export function ExpiredLink(): ReactNode {
  return <Alert tone="warning" title={useT()('users.errors.linkExpired')} />;
}
