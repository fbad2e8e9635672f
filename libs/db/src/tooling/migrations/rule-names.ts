import { isSameRule, type RuleShape, type SchemaShape } from './shape.ts';

/**
 * Names the models' rules, which come under their fallback names. One that exists keeps its name, and
 * a new one gets its preferred name unless a table or another rule has it.
 *
 * @param relations All that has a name in the current schema, `custom_…` and views included.
 */
export function withFinalNames(
  wanted: SchemaShape,
  current: SchemaShape = new Map(),
  relations: readonly string[] = [],
): SchemaShape {
  const managed = new Set([...current].flatMap(([table, { rules }]) => [table, ...rules.keys()]));
  const taken = new Set([...wanted.keys(), ...relations.filter((name) => !managed.has(name))]);
  const names = new Map<RuleShape, string>();

  for (const [table, { rules }] of wanted) {
    const claimed = new Set<string>();
    for (const [fallbackName, rule] of rules) {
      const existing = [fallbackName, rule.preferredName ?? fallbackName].find(
        (name) =>
          !wanted.has(name) &&
          !claimed.has(name) &&
          isSameRule(current.get(table)?.rules.get(name), rule),
      );
      if (!existing) continue;
      names.set(rule, existing);
      claimed.add(existing);
      taken.add(existing);
    }
  }

  const nameOf = (fallbackName: string, rule: RuleShape): string => {
    const { preferredName } = rule;
    const name =
      names.get(rule) ??
      (preferredName && !taken.has(preferredName) ? preferredName : fallbackName);
    taken.add(name);
    return name;
  };
  return new Map(
    [...wanted].map(([table, { columns, rules }]) => {
      const named = [...rules].map(
        ([fallbackName, rule]) => [nameOf(fallbackName, rule), rule] as const,
      );
      return [table, { columns, rules: new Map(named) }];
    }),
  );
}
