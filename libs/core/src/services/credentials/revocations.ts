import { acrossTenants, unitOfWork, withTenant } from '@mortise/db';
import type { Container } from '../../kernel/injection/container.ts';
import { defineContract, every } from '../../kernel/injection/contract.ts';
import { CredentialKind, type Revocation } from './credential-kind.ts';

/** For a module that stores accounts or memberships, to notify every `CredentialKind` of a change. */
export interface Revocations {
  /** Revokes the user's credentials of every kind that does not survive the reason. */
  revoke(revocation: Revocation): Promise<void>;
}

/** Injects the way to revoke a user's credentials. Every app has it. */
export const Revocations = defineContract<Revocations>('core.revocations');

export function createRevocations(container: Container): Revocations {
  return {
    async revoke(revocation) {
      const { reason, tenantId } = revocation;
      // Resolved only now, so that a kind may use the very services that revoke.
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
