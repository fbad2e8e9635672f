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
const MINIMUM_DURATION_MS = 250;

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

  /** Revokes the recipient's earlier link for this purpose. */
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

  /** Finds a link without consuming it, since email scanners open links too. */
  async peek(purpose: Purpose, token: string): Promise<Link | undefined> {
    const link = await unexpiredLinks(purpose, token).first();
    const tenantId = link?.invitingTenantId;
    return tenantId && !(await this.#uses.tenants.isActive(tenantId)) ? undefined : link;
  }

  async consume(purpose: Purpose, token: string): Promise<Link> {
    const link = await this.peek(purpose, token);
    // Of two concurrent requests, only one deletes the row.
    if (link && (await link.$query().delete()) > 0) return link;
    throw new InvalidError('users.errors.linkExpired');
  }

  async revokeAll(userId: string): Promise<void> {
    await Link.query().where({ userId }).delete();
  }
}

export const Links = defineContract<LinkService>('users.links');

/** Prevents user enumeration: the response time does not reveal whether an account exists. */
export async function withMinimumDuration(work: () => Promise<unknown>): Promise<void> {
  await Promise.all([work(), sleep(MINIMUM_DURATION_MS)]);
}

function unexpiredLinks(purpose: Purpose, token: string) {
  return Link.query()
    .where({ purpose, tokenHash: hashToken(token.trim()) })
    .where('expiresAt', '>', new Date());
}
