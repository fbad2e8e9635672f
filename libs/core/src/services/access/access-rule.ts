import { ForbiddenError, NotFoundError } from '../../kernel/errors/domain-errors.ts';
import type { Container } from '../../kernel/injection/container.ts';
import { type Flag, Flags } from '../settings/flag.ts';
import { Access } from './access.ts';
import { currentCaller } from './caller.ts';

/** Who may reach an endpoint, a menu entry or a slot. By default, anyone who is signed in. */
export interface AccessRule {
  /** The permission that the caller must hold. Without it, the response is 403. */
  readonly permission?: string;
  /** Needs no sign-in. */
  readonly public?: boolean;
  /** States that no permission is needed on purpose, which `findAccessHoles()` asks for. */
  readonly anyUser?: boolean;
  /**
   * Admits API tokens although the rule names no permission. The handler must then check one
   * itself, since nothing else limits the token.
   */
  readonly allowTokens?: boolean;
  /** A feature flag. While it is off, the response is 404 and an entry is hidden. */
  readonly flag?: Flag;
}

/** Throws unless the caller passes the rule. */
export async function authorize(container: Container, rule: AccessRule): Promise<void> {
  const access = container.get(Access);
  if (!rule.public || rule.permission) {
    access.requireUser();
    const tenantError = currentCaller()?.tenantError;
    if (tenantError) throw tenantError;
    if (access.isDelegated && !rule.permission && !rule.allowTokens)
      throw new ForbiddenError('core.errors.needsSession');
  }
  if (rule.flag && !(await container.get(Flags).isOn(rule.flag))) throw new NotFoundError();
  if (rule.permission) access.require(rule.permission);
}

/** The entries whose rule the caller passes, in their order. */
export async function visibleEntries<Entry extends AccessRule & { readonly order?: number }>(
  container: Container,
  entries: readonly Entry[],
): Promise<Entry[]> {
  const access = container.get(Access);
  const flags = container.get(Flags);
  const shown: Entry[] = [];
  for (const entry of entries) {
    const isAllowed = entry.permission ? access.can(entry.permission) : entry.public || access.user;
    if (isAllowed && (!entry.flag || (await flags.isOn(entry.flag)))) shown.push(entry);
  }
  return shown.sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
}

/** Who passes the rule, in words. */
export function accessOf(rule: AccessRule): string {
  return rule.permission ?? (rule.public ? 'anyone' : 'signed in');
}
