import { acrossTenants, applyDeleteRules } from '@mortise/db';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { Revocations } from '../credentials/revocations.ts';
import type { Events } from '../events/event.ts';
import { Member } from '../records/entity.ts';
import { UserDeleted } from './user-deleted.ts';

/** For whoever stores accounts, to have the modules let go of one that is being deleted. */
export interface UserCleanup {
  /**
   * Publishes `UserDeleted`, applies the `onDelete` rules of the relations to `Member` in every
   * tenant, and revokes the user's credentials. Call it before you delete the account.
   *
   * @throws `ConstraintError` with the code `in_use` if a relation with the rule `restrict` refers
   * to the user.
   * @throws `AggregateError` if a subscriber refuses. The permissions module does so for a tenant's
   * last holder of `permissions.manage`, unless the caller is an admin.
   */
  forget(userId: string): Promise<void>;
}

/** Injects the way to say that a user is deleted. Every app has it. */
export const UserCleanup = defineContract<UserCleanup>('core.user-cleanup');

export function createUserCleanup(events: Events, revocations: Revocations): UserCleanup {
  return {
    async forget(id) {
      // An app's integer keys are easily passed as they are.
      const userId = String(id);
      await events.publish(UserDeleted, { userId });
      await acrossTenants(() => applyDeleteRules(Member, [userId]));
      await revocations.revoke({ reason: 'accountDeleted', userId });
    },
  };
}
