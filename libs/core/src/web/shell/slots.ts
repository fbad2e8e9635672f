import type { Container } from '../../kernel/injection/container.ts';
import type { MessageKey, SlotComponentName, Translate } from '../../kernel/names/names.ts';
import { type AccessRule, visibleEntries } from '../../services/access/access-rule.ts';
import type { SlotEntry } from './shell.ts';

/** Puts a component of `src/slots/` into a place that another module's page offers. */
export interface SlotContribution extends AccessRule {
  /** The name that the page gives to its `<Slot>`. */
  readonly slot: string;
  /** The component, as `<module>/<file in src/slots>`. */
  readonly component: SlotComponentName;
  /** The translation key of its label, for a slot that is rendered as tabs. */
  readonly label?: MessageKey;
  /** The lower comes first. Default: 0. */
  readonly order?: number;
}

/** The contributions that the current caller sees. */
export async function visibleSlots(
  container: Container,
  contributions: readonly SlotContribution[],
  t: Translate,
): Promise<SlotEntry[]> {
  const visible = await visibleEntries(container, contributions);
  return visible.map(({ slot, component, label }) => ({
    slot,
    component,
    label: label && t(label),
  }));
}
