import { followedBy } from '../../schema/check-table.ts';
import type { PolicyAction } from '../../schema/policy-rules.ts';
import type { Table } from '../../schema/table.ts';
import { activePolicyOf, currentPolicyCaller } from '../../work/actor.ts';
import { verdictOf } from './conditions.ts';
import { allHold, type Subject, someRow, type Verdict } from './verdict.ts';

/** Whether the current caller may do this with a row. See docs/policies.md for how rules combine. */
export function verdictFor(subject: Subject, action: PolicyAction): Verdict {
  const policy = activePolicyOf(subject.table);
  if (!policy) return true;
  const caller = currentPolicyCaller();
  const own = (name: PolicyAction) =>
    policy[name] ? verdictOf(subject, policy[name](caller)) : true;
  const parent = (name: PolicyAction) => (policy.follows ? verdictOfParent(subject, name) : true);
  const visible = () => allHold(subject, [parent('read'), own('read')]);
  if (action === 'read') return visible();

  const deciding = policy[action] ? action : 'update';
  if (!policy[deciding]) return allHold(subject, [parent('update'), own('read')]);
  // These two may give rise to a row that their author then cannot see.
  const mayHide = deciding === 'create' || deciding === 'updateTo';
  return allHold(subject, [mayHide ? parent('read') : visible(), own(deciding)]);
}

/** Whether a visible row may be closed to this action, which then has to be checked beforehand. */
export function isNarrowerThanRead(table: Table, action: 'update' | 'delete'): boolean {
  const policy = activePolicyOf(table);
  return !!(policy?.[action] ?? policy?.update ?? policy?.follows);
}

function verdictOfParent(subject: Subject, action: PolicyAction): Verdict {
  const { parent, field } = followedBy(subject.table);
  // A child in the bin keeps following a parent that is in the bin too.
  const options = { deleted: 'include' };
  const forAll = verdictFor(subject.nested(parent, options).subject, action);
  if (typeof forAll === 'boolean') return forAll;
  return someRow(subject, { table: parent, field: 'id', ownField: field, options }, () => forAll);
}
