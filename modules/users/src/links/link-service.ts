import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Config,
  hashToken,
  InvalidError,
  type Mailer,
  newToken,
  type TenantStatus,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import type { Delivery } from '../contracts.ts';
import { Link } from '../models/link.ts';

type Purpose = Link['purpose'];
type Recipient = Pick<Link, 'email'> &
  Partial<Pick<Link, 'userId' | 'invitingUserId' | 'invitingTenantId' | 'invitingTenantName'>>;

const KINDS: Record<Purpose, { path: string; hours: number }> = {
  invitation: { path: '/account/invitation', hours: 7 * 24 },
  reset: { path: '/account/reset', hours: 1 },
  confirmation: { path: '/account/confirm', hours: 24 },
};
const EVEN_TIME_MS = 250;

interface Dependencies {
  config: Config;
  mailer?: Mailer;
  tenants: TenantStatus;
}

export class LinkService {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  get canMail(): boolean {
    return !!this.#uses.mailer;
  }

  get reachesPeople(): boolean {
    return !!this.#uses.mailer?.reachesPeople;
  }

  /** Voids the recipient's earlier link for this purpose. */
  async send(purpose: Purpose, recipient: Recipient): Promise<Delivery> {
    const { email, userId, invitingTenantId = null, invitingTenantName } = recipient;
    const earlier = userId ? { purpose, userId } : { purpose, email, invitingTenantId };
    await Link.query().where(earlier).orWhere('expiresAt', '<', new Date()).delete();

    const { path, hours } = KINDS[purpose];
    const token = newToken();
    const expiresAt = new Date(Date.now() + hours * 3_600_000);
    await Link.query().insert({
      ...recipient,
      purpose,
      tokenHash: hashToken(token),
      wasMailed: this.reachesPeople,
      expiresAt,
    });
    const link = `${this.#uses.config.publicUrl}${path}?token=${token}`;
    await this.notify(email, purpose, { link, hours, tenant: invitingTenantName });
    return this.reachesPeople ? {} : { link };
  }

  async notify(to: string, template: string, data: Record<string, unknown> = {}): Promise<void> {
    await this.#uses.mailer?.send({ to, template: `users/${template}`, data });
  }

  /** Looks without using it up, since mail scanners open links too. */
  async peek(purpose: Purpose, token: string): Promise<Link | undefined> {
    const link = await live(purpose, token).first();
    const tenantId = link?.invitingTenantId;
    return tenantId && !(await this.#uses.tenants.isActive(tenantId)) ? undefined : link;
  }

  async use(purpose: Purpose, token: string): Promise<Link> {
    const link = await this.peek(purpose, token);
    // Of two who use it at once, only one deletes it.
    if (link && (await link.$query().delete()) > 0) return link;
    throw new InvalidError('users.errors.linkExpired');
  }

  async voidAll(userId: string): Promise<void> {
    await Link.query().where({ userId }).delete();
  }
}

export const Links = defineContract<LinkService>('users.links');

/** So that the time of an answer does not tell whether there was an account to work on. */
export async function inEvenTime(work: () => Promise<unknown>): Promise<void> {
  await Promise.all([work(), sleep(EVEN_TIME_MS)]);
}

function live(purpose: Purpose, token: string) {
  return Link.query()
    .where({ purpose, tokenHash: hashToken(token.trim()) })
    .where('expiresAt', '>', new Date());
}
