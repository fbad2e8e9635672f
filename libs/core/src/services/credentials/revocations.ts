import { acrossTenants, unitOfWork, withTenant } from '@mortise/db';
import type { Runtime } from '../../app/runtime.ts';
import { defineContract, every } from '../../kernel/injection/contract.ts';
import { CredentialKind, type Revocation } from './credential-kind.ts';

/** For a module that keeps accounts or memberships, to tell every `CredentialKind` of a change. */
export interface Revocations {
  /** Ends the user's credentials of every kind that does not survive the reason. */
  revoke(revocation: Revocation): Promise<void>;
}
export const Revocations = defineContract<Revocations>('core.revocations');

export function createRevocations({ container }: Runtime): Revocations {
  return {
    async revoke(revocation) {
      const { reason, tenantId } = revocation;
      // Asked for only now, so that a kind may use the very services that revoke.
      const kinds = container.get(every(CredentialKind));
      const revokeAll = () =>
        unitOfWork(async () => {
          for (const kind of kinds)
            if (!kind.survives.includes(reason)) await kind.revoke(revocation);
        });
      await (tenantId ? withTenant(tenantId, revokeAll) : acrossTenants(revokeAll));
    },
  };
}
