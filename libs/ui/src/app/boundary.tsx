import { Component, type ReactNode } from 'react';
import { Button } from '../controls/button.tsx';
import { Alert } from '../display/alert.tsx';
import { useT } from '../translations/use-t.ts';

/** Keeps a module's failure inside its own area. */
export class Boundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    return this.state.failed ? <Failure /> : this.props.children;
  }
}

export function Failure(): ReactNode {
  const t = useT();
  return (
    <Alert tone="danger" title={t('core.ui.areaFailed')}>
      <Button onClick={() => location.reload()}>{t('core.ui.reload')}</Button>
    </Alert>
  );
}
