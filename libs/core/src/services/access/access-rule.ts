import type { Runtime } from '../../app/runtime.ts';
import { ForbiddenError, NotFoundError } from '../../kernel/errors/domain-errors.ts';
import { type Flag, Flags } from '../settings/flag.ts';
import { currentCaller } from './caller.ts';
import { Access } from './identity.ts';

/** Who gets to an endpoint, a menu entry or a slot. By default, anyone who is signed in. */
export interface Gate {
  readonly permission?: string;
  /** Needs no sign-in. */
  readonly public?: boolean;
  /** Says that it needs no permission on purpose, which the test kit's check asks for. */
  readonly anyUser?: boolean;
  /** Does not exist while this flag is off. */
  readonly flag?: Flag;
}

export async function passGate({ container }: Runtime, gate: Gate): Promise<void> {
  const access = container.get(Access);
  if (!gate.public || gate.permission) {
    access.requireUser();
    const refusal = currentCaller()?.tenantRefusal;
    if (refusal) throw refusal;
    if (access.isDelegated && !gate.permission)
      throw new ForbiddenError('core.errors.needsSession');
  }
  if (gate.flag && !(await container.get(Flags).isOn(gate.flag))) throw new NotFoundError();
  if (gate.permission) access.require(gate.permission);
}

/** The entries that the caller would get past, in their order. */
export async function visible<Entry extends Gate & { readonly order?: number }>(
  { container }: Runtime,
  entries: readonly Entry[],
): Promise<Entry[]> {
  const [access, flags] = [container.get(Access), container.get(Flags)];
  const shown: Entry[] = [];
  for (const entry of entries) {
    const isAllowed = entry.permission ? access.can(entry.permission) : entry.public || access.user;
    if (isAllowed && (!entry.flag || (await flags.isOn(entry.flag)))) shown.push(entry);
  }
  return shown.sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
}
