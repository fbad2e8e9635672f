import type { Runtime } from '../../app/runtime.ts';
import { Registry } from '../../modules/wiring/registry.ts';
import type { GrantSet, Identity } from './identity.ts';
import { covers } from './permissions.ts';

/** Cuts a caller down to what both the user holds and their token allows. */
export function withinLimits(
  { container }: Runtime,
  identity: Identity | undefined,
  grants: GrantSet,
): { identity?: Identity; grants: GrantSet } {
  const limits = identity?.limitedTo;
  if (!identity || !limits) return { identity, grants };
  const allowed = container
    .get(Registry)
    .permissions.map(({ name }) => name)
    .filter((name) => covers(limits, name));
  const within = (held: readonly string[]) => allowed.filter((name) => covers(held, name));
  return {
    identity: { ...identity, user: { ...identity.user, isAdmin: false } },
    grants: { tenant: within(grants.tenant), platform: within(grants.platform) },
  };
}
