import {
  type Events,
  ForbiddenError,
  InvalidError,
  NotFoundError,
  type Settings,
} from '@mortise/core';
import { defineContract, field } from '@mortise/core/contracts';
import { currentUserId, Repository, withTenant } from '@mortise/db';
import type { AccountService } from '../accounts/account-service.ts';
import {
  type Delivery,
  InvitationAccepted,
  type Invitations,
  type UserCreate,
} from '../contracts.ts';
import { Link } from '../models/link.ts';
import { User } from '../models/user.ts';
import { registration } from '../settings.ts';
import { type LinkService, withMinimumDuration } from './link-service.ts';

const MAX_LISTED = 200;
const storedLinks = new Repository(Link);

interface Dependencies {
  accounts: AccountService;
  links: LinkService;
  events: Events;
  settings: Settings;
}

export class InvitationService implements Invitations {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async invite(email: string, tenant?: { id: string; name: string }): Promise<Delivery> {
    const recipient = {
      email: field.email().parse(email),
      invitingUserId: currentUserId(),
      invitingTenantId: tenant?.id,
      invitingTenantName: tenant?.name,
    };
    return this.#uses.links.send('invitation', recipient);
  }

  async pending(tenantId?: string): Promise<Link[]> {
    return Link.query()
      .where({ purpose: 'invitation', invitingTenantId: tenantId ?? null })
      .where('expiresAt', '>', new Date())
      .orderBy('id', 'desc')
      .limit(MAX_LISTED);
  }

  async revoke(id: string, tenantId?: string): Promise<void> {
    const link = await storedLinks.get(id);
    if (link.purpose !== 'invitation' || link.invitingTenantId !== (tenantId ?? null))
      throw new NotFoundError();
    await link.$query().delete();
  }

  /** Registration sends an invitation, so no account exists until its link has been used. */
  async register(email: string): Promise<void> {
    const { links, settings } = this.#uses;
    if (!(await settings.get(registration))) throw new NotFoundError();
    await withMinimumDuration(async () => {
      if (await User.query().findOne({ email })) return links.notify(email, 'already-registered');
      // Without a mailer, a new link would reach nobody and would revoke one that an admin gave
      // out.
      if (!links.canMail && (await hasUnexpiredLink(email))) return;
      await this.invite(email);
    });
  }

  async acceptAsNewUser(
    token: string,
    input: Omit<UserCreate, 'email'>,
  ): Promise<{ user: User; tenantId?: string }> {
    const link = await this.#uses.links.consume('invitation', token);
    if (await User.query().findOne({ email: link.email }))
      throw new InvalidError('users.errors.signInToAccept');
    const user = await inInvitingTenant(link, () =>
      this.#uses.accounts.create({
        ...input,
        email: link.email,
        emailConfirmed: link.wasMailed,
        emailInDoubt: !link.wasMailed,
      }),
    );
    return { user, tenantId: await this.#join(link, user.id) };
  }

  async accept(
    token: string,
    user: { id: string; email?: string },
  ): Promise<{ tenantId?: string }> {
    const link = await this.#uses.links.consume('invitation', token);
    if (link.email !== user.email) throw new ForbiddenError('users.errors.otherAddress');
    return { tenantId: await this.#join(link, user.id) };
  }

  /** Returns the inviting tenant's id. */
  async #join(link: Link, userId: string): Promise<string | undefined> {
    const tenantId = link.invitingTenantId ?? undefined;
    await inInvitingTenant(link, () =>
      this.#uses.events.publish(InvitationAccepted, { userId, tenantId }),
    );
    return tenantId;
  }
}

async function hasUnexpiredLink(email: string): Promise<boolean> {
  return !!(await Link.query().findOne({ email }).where('expiresAt', '>', new Date()));
}

/** The request's own tenant is the one that the user was in before accepting. */
function inInvitingTenant<T>({ invitingTenantId }: Link, work: () => Promise<T>): Promise<T> {
  return invitingTenantId ? withTenant(invitingTenantId, work) : work();
}

export const InvitationFlow = defineContract<InvitationService>('users.invitation-flow');
