import type { Shell, SlotEntry } from '@mortise/core/contracts';
import { lazy, type ReactNode, Suspense } from 'react';
import { loadComponent, type ModuleComponent } from '../../state/loading/load-component.ts';
import { recovering } from '../../state/loading/reload-once.ts';
import { useShell } from '../../state/shell/use-shell.ts';
import { ErrorBoundary } from '../display/error-boundary.tsx';
import { Skeleton } from '../display/progress.tsx';
import type { Tab } from '../display/tabs.tsx';

type SlotProps = Record<string, unknown>;

const components = new Map<string, ModuleComponent>();

/** Draws what other modules contribute under `name`, or else `fallback`. Each gets `props`. */
export function Slot({
  name,
  props,
  fallback,
}: {
  name: string;
  props?: SlotProps;
  fallback?: ReactNode;
}): ReactNode {
  const contributions = useContributions(name, props);
  return contributions.length > 0 ? contributions.map(({ content }) => content) : fallback;
}

/** The same, as tabs to add to a page's own. */
export function useSlotTabs(name: string, props?: SlotProps): Tab[] {
  return useContributions(name, props);
}

function useContributions(name: string, props?: SlotProps): Tab[] {
  const shell = useShell();
  return shell.slots
    .filter(({ slot }) => slot === name)
    .map((entry) => {
      const Contribution = componentOf(shell, entry);
      const content = (
        <ErrorBoundary key={entry.component}>
          <Suspense fallback={<Skeleton />}>
            <Contribution {...props} />
          </Suspense>
        </ErrorBoundary>
      );
      return { label: entry.label ?? entry.component, content };
    });
}

function componentOf(shell: Shell, { component }: SlotEntry): ModuleComponent {
  const key = `${shell.language} ${component}`;
  const known =
    components.get(key) ??
    lazy(async () => ({ default: await recovering(loadComponent(shell, 'slots', component)) }));
  components.set(key, known);
  return known;
}
