import {
  type Authenticator,
  bearerToken,
  type Cache,
  type Caches,
  type Events,
  type HttpContext,
  hashToken,
  type Identity,
  NotFoundError,
  newToken,
  type Settings,
} from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { independently } from '@mortise/db';
import { userRepository } from '../accounts/user-repository.ts';
import { SignedIn } from '../contracts.ts';
import { Session } from '../models/session.ts';
import { idleHours, sessionHours } from '../settings.ts';

const HOUR_MS = 3_600_000;
const TOUCH_MS = 600_000;

interface Dependencies {
  caches: Caches;
  settings: Settings;
  events: Events;
}

export class SessionService implements Authenticator {
  readonly #uses: Dependencies;
  readonly #cache: Cache<Session | undefined>;
  readonly #users: Cache<Identity['user'] | undefined>;

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#cache = uses.caches.create('users.sessions', (tokenHash) =>
      Session.query().findOne({ tokenHash }),
    );
    this.#users = uses.caches.create('users.accounts', async (id) => {
      const user = await userRepository.find(id);
      return user?.status === 'active'
        ? { id: user.id, name: user.name, email: user.email, isAdmin: user.isAdmin }
        : undefined;
    });
  }

  async authenticate(ctx: HttpContext): Promise<Identity | undefined> {
    const token = ctx.cookies.get(cookieName(ctx));
    if (!token || bearerToken(ctx)) return undefined;
    const session = await this.#cache.get(hashToken(token));
    const user = session && (await this.findUser(session.userId));
    if (!session || !user) return undefined;
    const cutoffs = await this.#cutoffs();
    if (session.startedAt < cutoffs.startedAt || session.lastSeenAt < cutoffs.lastSeenAt)
      return undefined;
    if (Date.now() - session.lastSeenAt.getTime() > TOUCH_MS)
      await independently(() => this.#touch(session));
    return { user, sessionId: session.id, signedInAt: session.startedAt };
  }

  findUser(id: string): Promise<Identity['user'] | undefined> {
    return this.#users.get(id);
  }

  /** Always issues a new token, which prevents session fixation. Returns the session's id. */
  async start(ctx: HttpContext, userId: string): Promise<string> {
    await this.signOut(ctx);
    const { startedAt } = await this.#cutoffs();
    await Session.query().where('startedAt', '<', startedAt).delete();
    const token = newToken();
    const { id } = await Session.query().insert({
      tokenHash: hashToken(token),
      userId,
      device: ctx.get('User-Agent').slice(0, 300),
      address: ctx.ip,
    });
    ctx.cookies.set(cookieName(ctx), token, {
      sameSite: 'lax',
      maxAge: Date.now() - startedAt.getTime(),
      overwrite: true,
    });
    await this.#uses.events.publish(SignedIn, { userId });
    return id;
  }

  async signOut(ctx: HttpContext): Promise<void> {
    const token = ctx.cookies.get(cookieName(ctx));
    if (!token) return;
    await this.#end({ tokenHash: hashToken(token) });
    ctx.cookies.set(cookieName(ctx), null);
  }

  async listActive(userId: string): Promise<Session[]> {
    const { startedAt, lastSeenAt } = await this.#cutoffs();
    return Session.query()
      .where({ userId })
      .where('startedAt', '>=', startedAt)
      .where('lastSeenAt', '>=', lastSeenAt)
      .orderBy('id', 'desc');
  }

  async revoke(userId: string, id: string): Promise<void> {
    if ((await this.#end({ userId, id })) === 0) throw new NotFoundError();
  }

  async endAll(userId: string): Promise<void> {
    await this.#end({ userId });
    await this.refresh(userId);
  }

  /** Invalidates the cached account on every host. */
  refresh(userId: string): Promise<void> {
    return this.#users.forget(userId);
  }

  async #end(matching: Partial<Pick<Session, 'id' | 'userId' | 'tokenHash'>>): Promise<number> {
    const ended = await Session.query().where(matching).delete().returning('*');
    for (const { tokenHash } of ended) await this.#cache.forget(tokenHash);
    return ended.length;
  }

  async #touch(session: Session): Promise<void> {
    session.lastSeenAt = new Date();
    await Session.query().findById(session.id).patch({ lastSeenAt: session.lastSeenAt });
    await this.#cache.forget(session.tokenHash);
  }

  /** A session with an earlier time than one of these has expired. */
  async #cutoffs(): Promise<{ startedAt: Date; lastSeenAt: Date }> {
    const { settings } = this.#uses;
    const ago = (hours: number) => new Date(Date.now() - hours * HOUR_MS);
    return {
      startedAt: ago(await settings.get(sessionHours)),
      lastSeenAt: ago(await settings.get(idleHours)),
    };
  }
}

export const Sessions = defineContract<SessionService>('users.sessions');

/** The prefix stops a sibling subdomain from setting the cookie. It needs HTTPS. */
function cookieName(ctx: HttpContext): string {
  return ctx.secure ? '__Host-mortise_session' : 'mortise_session';
}
