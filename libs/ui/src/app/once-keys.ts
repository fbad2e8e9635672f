interface Page {
  onceProps?: Record<string, { prop: unknown }>;
}

/**
 * A partial reload that brings a once-prop under a new key leaves Inertia with the old key too,
 * which then points to the new value. The newest key of a prop comes last.
 */
export function dropReplacedOnceKeys(page: Page): void {
  if (!page.onceProps) return;
  const newest = new Map(Object.entries(page.onceProps).map((entry) => [entry[1].prop, entry]));
  page.onceProps = Object.fromEntries(newest.values());
}
