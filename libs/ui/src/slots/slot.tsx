import type { Shell, SlotEntry } from '@mortise/core/contracts';
import { lazy, type ReactNode, Suspense } from 'react';
import { Boundary } from '../app/boundary.tsx';
import { loadComponent, type ModuleComponent } from '../app/load-component.ts';
import { recovering } from '../app/reload-once.ts';
import { useShell } from '../app/use-shell.ts';
import type { Tab } from '../controls/tabs.tsx';
import { Skeleton } from '../display/progress.tsx';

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
        <Boundary key={entry.component}>
          <Suspense fallback={<Skeleton />}>
            <Contribution {...props} />
          </Suspense>
        </Boundary>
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
