import { Component, type ReactNode } from 'react';
import { reloadIfOutdated } from '../../state/loading/reload-once.ts';
import { useT } from '../../state/translations/use-t.ts';
import { Button } from '../primitives/button.tsx';
import { Alert } from './alert.tsx';

/** Shows an error in place of a page or slot that throws, so that the rest keeps working. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override componentDidCatch(): void {
    reloadIfOutdated();
  }

  override render(): ReactNode {
    return this.state.failed ? <ErrorFallback /> : this.props.children;
  }
}

export function ErrorFallback(): ReactNode {
  const t = useT();
  return (
    <Alert tone="danger" title={t('core.ui.areaFailed')}>
      <Button onClick={() => location.reload()}>{t('core.ui.reload')}</Button>
    </Alert>
  );
}
