import { Tabs as Primitive } from 'radix-ui';
import type { ReactNode } from 'react';

export interface Tab {
  /** The text in the tab bar, which has to be unique. */
  label: string;
  /** What is shown while the tab is selected. */
  content: ReactNode;
}

interface TabsProps {
  /** The tabs in order. The first is selected at the start. */
  tabs: readonly Tab[];
}

/**
 * Shows one of several panels, chosen in a tab bar. A single tab is rendered without the bar. The
 * first tab stays mounted, so a form in it does not lose its input.
 */
export function Tabs({ tabs }: TabsProps): ReactNode {
  if (tabs.length < 2) return tabs[0]?.content;
  return (
    <Primitive.Root defaultValue="0">
      <Primitive.List className="mb-5 flex gap-1 overflow-x-auto border-b">
        {tabs.map(({ label }, index) => (
          <Primitive.Trigger
            key={label}
            value={String(index)}
            className="border-b-2 border-transparent px-3 py-2 font-medium whitespace-nowrap text-muted -outline-offset-2 hover:text-ink data-[state=active]:border-primary data-[state=active]:text-ink"
          >
            {label}
          </Primitive.Trigger>
        ))}
      </Primitive.List>
      {tabs.map(({ label, content }, index) => (
        <Primitive.Content
          key={label}
          value={String(index)}
          forceMount={index === 0 || undefined}
          className="data-[state=inactive]:hidden"
        >
          {content}
        </Primitive.Content>
      ))}
    </Primitive.Root>
  );
}
