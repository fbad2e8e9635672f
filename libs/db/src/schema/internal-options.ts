// Query options that only the data layer can pass, since the package does not export their keys.

/** The caller's right to these rows has been checked, so the policy's row rules are left out. */
export const AUTHORIZED = Symbol('authorized');
/** The query reads only ids and the outcome of rules, so hidden fields need no mask. */
export const UNMASKED = Symbol('unmasked');
/** The query looks for rows that a write may not change, so only the read rule filters it. */
export const ANY_VISIBLE = Symbol('any visible');
/** The rows of this insert have their sequence numbers. */
export const NUMBERED = Symbol('numbered');
/** The delete rules of this write's rows are being applied around it. */
export const RULES_APPLIED = Symbol('rules applied');
/** A `Cascade`, if the write is part of one. */
export const CASCADE = Symbol('cascade');

export interface Cascade {
  /** The time that all rows of a soft delete share, by which a restore finds them again. */
  readonly deletedAt?: Date;
  /** The ids that a hard delete is about to remove further up. */
  readonly purging?: readonly string[];
}

export function cascadeIn(options: object): Cascade | undefined {
  return Reflect.get(options, CASCADE);
}
