import { credentialKind, type Provider } from '@mortise/core';
import { Totp } from '../factors/totp.ts';
import { Passkey, SsoIdentity } from '../models/factors.ts';
import { Link } from '../models/link.ts';
import { Sessions } from '../sign-in/sessions.ts';
import { userRepository } from './user-repository.ts';

// Sign-in methods survive a lock, because a locked account cannot sign in by any of them.
const SIGN_IN_METHOD_SURVIVES = [
  'passwordChanged',
  'passwordReset',
  'accountLocked',
  'memberRemoved',
] as const;

export const credentialKinds: readonly Provider[] = [
  credentialKind({
    name: 'users.session',
    survives: ['memberRemoved'],
    uses: { sessions: Sessions },
    revoke: ({ userId }, { sessions }) => sessions.endAll(userId),
  }),
  credentialKind({
    name: 'users.mailed-link',
    survives: ['memberRemoved'],
    revoke: ({ userId }) => Link.query().where({ userId }).delete(),
  }),
  credentialKind({
    name: 'users.sent-invitation',
    survives: ['passwordChanged', 'passwordReset'],
    revoke: ({ userId, tenantId }) =>
      invitationsTo(tenantId).where({ invitingUserId: userId }).delete(),
  }),
  credentialKind({
    name: 'users.received-invitation',
    survives: [
      'passwordChanged',
      'passwordReset',
      'resetForced',
      'accountReclaimed',
      'accountLocked',
    ],
    async revoke({ userId, tenantId }) {
      const user = await userRepository.find(userId);
      if (user) await invitationsTo(tenantId).where({ email: user.email }).delete();
    },
  }),
  credentialKind({
    name: 'users.passkey',
    survives: SIGN_IN_METHOD_SURVIVES,
    revoke: ({ userId }) => Passkey.query().where({ userId }).delete(),
  }),
  credentialKind({
    name: 'users.sso-identity',
    survives: SIGN_IN_METHOD_SURVIVES,
    revoke: ({ userId }) => SsoIdentity.query().where({ userId }).delete(),
  }),
  credentialKind({
    name: 'users.totp',
    survives: [...SIGN_IN_METHOD_SURVIVES, 'resetForced'],
    uses: { totp: Totp },
    async revoke({ reason, userId }, { totp }) {
      // TOTP alone signs nobody in. If the email address was confirmed or set by an admin, access
      // to the mailbox must not bypass the second factor.
      const user = await userRepository.find(userId);
      const isEmailTrusted = user && (user.emailConfirmed || !user.emailInDoubt);
      if (reason !== 'accountReclaimed' || !isEmailTrusted) await totp.disable(userId);
    },
  }),
];

/** Without a tenant, matches every invitation. */
function invitationsTo(tenantId: string | undefined) {
  return Link.query().where({
    purpose: 'invitation',
    ...(tenantId && { invitingTenantId: tenantId }),
  });
}
