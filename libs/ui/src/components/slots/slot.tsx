import type { Shell, SlotEntry } from '@mortise/core/contracts';
import { lazy, type ReactNode, Suspense } from 'react';
import { loadComponent, type ModuleComponent } from '../../state/loading/load-component.ts';
import { reloadOnFailure } from '../../state/loading/reload-once.ts';
import { useShell } from '../../state/shell/use-shell.ts';
import { ErrorBoundary } from '../display/error-boundary.tsx';
import { Skeleton } from '../display/progress.tsx';
import type { Tab } from '../display/tabs.tsx';

type ContributionProps = Record<string, unknown>;

const components = new Map<string, ModuleComponent>();

interface SlotProps {
  /** The name that other modules give as `slot` in their `slots`. */
  name: string;
  /** The props that each contributed component receives. */
  props?: ContributionProps;
  /** What to render when there is no contribution for this user. Default: nothing. */
  fallback?: ReactNode;
  /** What to render in a contribution's place while its code loads. Default: a `Skeleton`. */
  loading?: ReactNode;
}

/**
 * An extension point: renders the components that modules contribute under a name. Each is loaded
 * on demand, and one that fails shows an error without affecting the others.
 *
 * @example
 * ```tsx
 * import { EmptyState, Slot } from '@mortise/ui';
 *
 * export function Extras({ invoiceId }: { invoiceId: string }) {
 *   const fallback = <EmptyState title="Nothing more to show." />;
 *   return <Slot name="invoices.extras" props={{ invoiceId }} fallback={fallback} />;
 * }
 * ```
 */
export function Slot({ name, props, fallback, loading }: SlotProps): ReactNode {
  const contributions = useContributions(name, props, loading);
  return contributions.length > 0 ? contributions.map(({ content }) => content) : fallback;
}

/**
 * Returns the components that modules contribute under `name` as tabs, to pass to `Tabs` along with
 * the page's own. Each component receives `props`.
 */
export function useSlotTabs(name: string, props?: ContributionProps): Tab[] {
  return useContributions(name, props);
}

/** Whether some module contributes to the slot for this user. It loads nothing. */
export function useHasSlot(name: string): boolean {
  return useShell().slots.some(({ slot }) => slot === name);
}

function useContributions(
  name: string,
  props?: ContributionProps,
  loading: ReactNode = <Skeleton />,
): Tab[] {
  const shell = useShell();
  return shell.slots
    .filter(({ slot }) => slot === name)
    .map((entry) => {
      const Contribution = componentOf(shell, entry);
      const content = (
        <ErrorBoundary key={entry.component}>
          <Suspense fallback={loading}>
            <Contribution {...props} />
          </Suspense>
        </ErrorBoundary>
      );
      return { label: entry.label ?? entry.component, content };
    });
}

function componentOf(shell: Shell, { component }: SlotEntry): ModuleComponent {
  const key = `${shell.language} ${component}`;
  const cached =
    components.get(key) ??
    lazy(async () => ({
      default: await reloadOnFailure(loadComponent(shell, 'slots', component)),
    }));
  components.set(key, cached);
  return cached;
}
