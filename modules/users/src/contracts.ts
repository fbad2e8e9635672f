import {
  defineContract,
  defineEvent,
  definePermissions,
  field,
  type ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

// One account serves every tenant, so managing accounts is a matter for the platform.
export const can = definePermissions('users', ['view', 'create', 'edit'], {
  platform: ['view', 'create', 'edit'],
});

export const Password = z.string().min(8).max(256);
export const UserStatus = z.enum(['active', 'locked', 'deactivated']);
export type UserStatus = z.output<typeof UserStatus>;

export const UserCreate = z.object({
  email: field.email(),
  name: field.string(100),
  password: Password,
});
export type UserCreate = z.output<typeof UserCreate>;

export const UserUpdate = z
  .object({
    email: field.email(),
    name: field.string(100),
    status: UserStatus,
    isAdmin: z.boolean(),
  })
  .partial();
export type UserUpdate = z.output<typeof UserUpdate>;

export const UserOut = z.object({
  id: z.string(),
  email: z.string(),
  name: z.string(),
  status: UserStatus,
  isAdmin: z.boolean(),
  emailConfirmed: z.boolean(),
  /** An address that the user has asked for and not yet confirmed. */
  pendingEmail: z.string().nullable(),
  createdAt: z.date(),
});
export type UserOut = z.output<typeof UserOut>;

/** The link is there only when no mail could carry it, for an admin to pass on. */
export const Delivery = z.object({ link: z.string().optional() });
export type Delivery = z.output<typeof Delivery>;

export const Invite = z.object({ email: field.email() });
export const InvitationOut = z.object({ id: z.string(), email: z.string(), expiresAt: z.date() });
export type InvitationOut = z.output<typeof InvitationOut>;

const AboutUser = z.object({ userId: z.string() });
const Joined = AboutUser.extend({ tenantId: z.string().optional() });
// An account belongs to no tenant, whichever one the caller happens to be in.
const PLATFORM_EVENT = { level: 'platform' } as const;

export const UserCreated = defineEvent('users.created', Joined, PLATFORM_EVENT);
export const UserDeleted = defineEvent('users.deleted', AboutUser, PLATFORM_EVENT);
/** Published with the inviting tenant in scope, if there is one. */
export const InvitationAccepted = defineEvent('users.invitationAccepted', Joined, PLATFORM_EVENT);
export const SignedIn = defineEvent('users.signedIn', AboutUser, PLATFORM_EVENT);
export const SignInFailed = defineEvent(
  'users.signInFailed',
  z.object({ userId: z.string().optional() }),
  PLATFORM_EVENT,
);

/** Changes are refused unless the caller holds all that the user holds. */
export interface Users {
  /** With `ids`, only among those. */
  page(query: ListQuery, ids?: readonly string[]): Promise<Paged<UserOut>>;
  find(id: string): Promise<UserOut | undefined>;
  get(id: string): Promise<UserOut>;
  /** The account joins the tenant in scope. */
  create(input: UserCreate): Promise<UserOut>;
  update(id: string, input: UserUpdate): Promise<UserOut>;
  /** Voids the password and all that it could have set up, and sends a link to choose a new one. */
  forceReset(id: string): Promise<Delivery>;
  sendConfirmation(id: string): Promise<Delivery>;
  endSessions(id: string): Promise<void>;
  /** For a user who has lost them: the authenticator app, its recovery codes and the passkeys. */
  removeSecondFactors(id: string): Promise<void>;
  endCurrentSession(): Promise<void>;
}
export const Users = defineContract<Users>('users');

/** Without a tenant, an invitation is to the app as a whole. */
export interface Invitations {
  /** Replaces an earlier invitation of this address. */
  invite(email: string, tenant?: { id: string; name: string }): Promise<Delivery>;
  pending(tenantId?: string): Promise<InvitationOut[]>;
  revoke(id: string, tenantId?: string): Promise<void>;
}
export const Invitations = defineContract<Invitations>('users.invitations');

/** Any module may provide this, to add what it keeps about a user to their export. */
export interface PersonalData {
  readonly name: string;
  export(userId: string): Promise<unknown>;
}
export const PersonalData = defineContract<PersonalData>('users.personal-data', { many: true });
