/** The action of the entry for an `asSystem`, whose kind is `event`. */
export const SYSTEM_ACCESS = 'core.asSystem';
