import {
  defineContract,
  defineEvent,
  definePermissions,
  field,
  type ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import type { Knex } from '@mortise/db';
import { z } from 'zod';

export { UserDeleted } from '@mortise/core/contracts';

/**
 * The permissions to `view`, `create` (or invite) and `edit` accounts. All three need a
 * platform-wide grant, because one account serves every tenant.
 */
export const can = definePermissions('users', ['view', 'create', 'edit'], {
  platform: ['view', 'create', 'edit'],
});

/** Validates a new password: 8 to 256 characters of any kind. */
export const Password = z.string().min(8).max(256);
/**
 * The state of an account. Only an `active` one can sign in; `locked` and `deactivated` have the
 * same effect. A lockout after wrong passwords does not change it.
 */
export const UserStatus = z.enum(['active', 'locked', 'deactivated']);
/** The state of an account. Only an `active` one can sign in. */
export type UserStatus = z.output<typeof UserStatus>;

/** Validates a new account's email address, name and password, and normalizes the email address. */
export const UserCreate = z.object({
  email: field.email(),
  name: field.string(100),
  password: Password,
});
/** The input of `Users.create`. */
export type UserCreate = z.output<typeof UserCreate>;

/**
 * Validates a change to an account. Every field is optional. `isAdmin` gives every permission in
 * every tenant.
 */
export const UserUpdate = z
  .object({
    email: field.email(),
    name: field.string(100),
    status: UserStatus,
    isAdmin: z.boolean(),
  })
  .partial();
/** The input of `Users.update`. Omitted fields are left as they are. */
export type UserUpdate = z.output<typeof UserUpdate>;

/** The response schema of an account, without its password hash or other secrets. */
export const UserOut = z.object({
  id: z.string(),
  email: z.string(),
  name: z.string(),
  status: UserStatus,
  isAdmin: z.boolean(),
  emailConfirmed: z.boolean(),
  /** A new email address that the user has requested and not yet confirmed. */
  pendingEmail: z.string().nullable(),
  createdAt: z.date(),
});
/** An account as `Users` returns it. */
export type UserOut = z.output<typeof UserOut>;

/**
 * The result of sending an invitation, reset or confirmation link. `link` is set only if email
 * cannot reach the recipient, so that the caller can pass it on.
 */
export const Delivery = z.object({ link: z.string().optional() });
/** The result of sending a link. `link` is set only if email cannot reach the recipient. */
export type Delivery = z.output<typeof Delivery>;

/** Validates a request body that has only an `email`, such as an invitation's. */
export const Invite = z.object({ email: field.email() });
/** The response schema of a pending invitation, without its link. */
export const InvitationOut = z.object({ id: z.string(), email: z.string(), expiresAt: z.date() });
/** A pending invitation as `Invitations.pending` returns it. */
export type InvitationOut = z.output<typeof InvitationOut>;

const AboutUser = z.object({ userId: z.string() });
const AboutUserInTenant = AboutUser.extend({ tenantId: z.string().optional() });
// An account belongs to no tenant, whichever one the caller happens to be in.
const PLATFORM_EVENT = { level: 'platform' } as const;

/**
 * Published for every new account. `tenantId` is the tenant that was in scope for `Users.create`,
 * and is unset for an account from an invitation, SSO or `create-admin`.
 */
export const UserCreated = defineEvent('users.created', AboutUserInTenant, PLATFORM_EVENT);
/**
 * Published when a new or existing user accepts an invitation. If a tenant invited them, it is in
 * scope and is the `tenantId`.
 */
export const InvitationAccepted = defineEvent(
  'users.invitationAccepted',
  AboutUserInTenant,
  PLATFORM_EVENT,
);
/** Published whenever a session starts: at a sign-in by any method, and after a password change. */
export const SignedIn = defineEvent('users.signedIn', AboutUser, PLATFORM_EVENT);
/**
 * Published for a wrong password or two-factor code, also when a signed-in user is asked for their
 * password again. `userId` is unset if the email address has no account.
 */
export const SignInFailed = defineEvent(
  'users.signInFailed',
  z.object({ userId: z.string().optional() }),
  PLATFORM_EVENT,
);

/**
 * Reads and manages user accounts, across all tenants.
 *
 * It does not check `can`, so guard your endpoint with a permission. It does prevent privilege
 * escalation: a caller who is not an admin cannot manage an admin, or a user who holds any
 * permission that the caller does not hold platform-wide.
 *
 * @example
 * ```ts
 * import { endpoint } from '@mortise/core';
 * import { can, UserOut, Users } from '@mortise/users/contracts';
 *
 * export const lockUser = endpoint({
 *   route: 'POST /users/:id/lock',
 *   permission: can.edit,
 *   returns: UserOut,
 *   uses: { users: Users },
 *   handle: ({ params, users }) => users.update(params.id, { status: 'locked' }),
 * });
 * ```
 */
export interface Users {
  /**
   * Lists one page of accounts, newest first by default. It searches `name` and `email`, and sorts
   * by those, `status`, `createdAt` or `id`. With `ids`, it lists only those accounts.
   *
   * @throws `ConstraintError` if `query.sort` names any other field.
   */
  page(query: ListQuery, ids?: readonly string[]): Promise<Paged<UserOut>>;
  /** Returns the account in any status, or `undefined` if there is none. */
  find(id: string): Promise<UserOut | undefined>;
  /**
   * Returns the account in any status.
   *
   * @throws `NotFoundError` if there is no such user.
   */
  get(id: string): Promise<UserOut>;
  /**
   * Creates an active account and publishes `UserCreated`. It sends no email. With the `tenants`
   * module, the account joins the tenant in scope.
   *
   * @throws `ZodError` if `input` does not match `UserCreate`.
   * @throws `ConstraintError` with the code `duplicate` if the email address is taken.
   */
  create(input: UserCreate): Promise<UserOut>;
  /**
   * Changes the given fields. Locking or deactivating ends the user's sessions and tokens, and the
   * status `active` also lifts a lockout. A new email address is unconfirmed, and the old one is
   * notified.
   *
   * @throws `NotFoundError` if there is no such user.
   * @throws `ForbiddenError` if the caller may not manage this user, or grants `isAdmin` without
   * being an admin.
   * @throws `ConflictError` if no active admin would be left.
   * @throws `ZodError` if `input` does not match `UserUpdate`.
   * @throws `ConstraintError` with the code `duplicate` if the email address is taken.
   */
  update(id: string, input: UserUpdate): Promise<UserOut>;
  /**
   * Removes the password, revokes the user's sessions, tokens, passkeys and SSO identities, and
   * sends a reset link that is valid for an hour. TOTP stays enabled.
   *
   * @throws `NotFoundError` if there is no such user.
   * @throws `ForbiddenError` if the caller may not manage this user.
   */
  forceReset(id: string): Promise<Delivery>;
  /**
   * Sends a confirmation link, valid for a day, to the pending email address or else the current
   * one.
   *
   * @throws `NotFoundError` if there is no such user.
   * @throws `ForbiddenError` if the caller may not manage this user.
   */
  sendConfirmation(id: string): Promise<Delivery>;
  /**
   * Signs the user out on every device. Their API tokens keep working.
   *
   * @throws `NotFoundError` if there is no such user.
   * @throws `ForbiddenError` if the caller may not manage this user.
   */
  endSessions(id: string): Promise<void>;
  /**
   * Turns off two-factor authentication for a user who has lost their device: removes the TOTP
   * secret, the recovery codes and the passkeys.
   *
   * @throws `NotFoundError` if there is no such user.
   * @throws `ForbiddenError` if the caller may not manage this user.
   */
  removeSecondFactors(id: string): Promise<void>;
  /**
   * Signs the caller out of this session. Does nothing if the caller has none.
   *
   * @throws `NotFoundError` if the session has ended since the request began.
   */
  endCurrentSession(): Promise<void>;
}
/** Inject this to read and manage accounts. The `users` module provides it. */
export const Users = defineContract<Users>('users');

/**
 * Invites people by email address, to a tenant or, without one, to the app as a whole. It checks no
 * permissions, so guard your endpoint.
 *
 * @example
 * ```ts
 * import { Access, endpoint } from '@mortise/core';
 * import { can, Delivery, Invitations, Invite } from '@mortise/users/contracts';
 *
 * export const inviteColleague = endpoint({
 *   route: 'POST /colleagues',
 *   permission: can.create,
 *   body: Invite,
 *   returns: Delivery,
 *   uses: { invitations: Invitations, access: Access },
 *   handle: ({ body, invitations, access }) => invitations.invite(body.email, access.tenant),
 * });
 * ```
 */
export interface Invitations {
  /**
   * Sends a single-use link that is valid for seven days. It replaces an earlier invitation of this
   * email address to the same tenant.
   *
   * @throws `ZodError` if `email` is not a valid email address.
   */
  invite(
    email: string,
    tenant?: {
      /** The slug of the tenant that the user joins by accepting. */
      id: string;
      /** Shown in the email and on the invitation page. */
      name: string;
    },
  ): Promise<Delivery>;
  /** Lists the newest 200 unexpired invitations to a tenant or, without one, to the app. */
  pending(tenantId?: string): Promise<InvitationOut[]>;
  /**
   * Deletes an invitation, so that its link stops working.
   *
   * @throws `RowNotFoundError` if no link has this id.
   * @throws `NotFoundError` if the link is not an invitation, or its tenant is not `tenantId`.
   */
  revoke(id: string, tenantId?: string): Promise<void>;
}
/** Inject this to send, list and revoke invitations. The `users` module provides it. */
export const Invitations = defineContract<Invitations>('users.invitations');

/**
 * A section of the personal data export that users download from their profile. Any module may
 * provide one, with what it stores about a user.
 *
 * @example
 * ```ts
 * import { provide } from '@mortise/core';
 * import { column, defineTable } from '@mortise/db';
 * import { PersonalData } from '@mortise/users/contracts';
 *
 * class Note extends defineTable('notes', 'note', { userId: column.text() }, { global: true }) {}
 *
 * export const notesExport = provide(PersonalData, {}, () => ({
 *   name: 'notes',
 *   export: async (userId) => Note.query().where({ userId }),
 * }));
 * ```
 */
export interface PersonalData {
  /** The section's key in the exported JSON, usually the module's name. */
  readonly name: string;
  /** Returns the user's data, which is sent as JSON without any filtering, so leave secrets out. */
  export(userId: string): Promise<unknown>;
}
/** Provide this to add a section to the export. The `users` module calls every provider. */
export const PersonalData = defineContract<PersonalData>('users.personal-data', { many: true });

/**
 * Says which accounts belong to the tenant in scope, for the `MemberDirectory` that this module
 * provides. Without it, or while tenancy is off, every account is a member.
 */
export interface Memberships {
  /**
   * A query, not yet run, that selects the text column `userId` of the tenant's members. The
   * directory adds conditions and row locks to it.
   */
  query(): Knex.QueryBuilder;
}
/** The `tenants` module provides it. Provide it yourself if your app has tenants of its own. */
export const Memberships = defineContract<Memberships>('users.memberships');
