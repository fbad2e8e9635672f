import { credentialKind, type Provider } from '@mortise/core';
import { Codes } from '../factors/codes.ts';
import { OutsideIdentity, Passkey } from '../models/factors.ts';
import { Link } from '../models/link.ts';
import { Sessions } from '../sign-in/sessions.ts';
import { userRepository } from './user-repository.ts';

// A lock leaves these, because a locked account cannot sign in by any means.
const OF_A_SIGN_IN_METHOD = [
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
    survives: OF_A_SIGN_IN_METHOD,
    revoke: ({ userId }) => Passkey.query().where({ userId }).delete(),
  }),
  credentialKind({
    name: 'users.sso-identity',
    survives: OF_A_SIGN_IN_METHOD,
    revoke: ({ userId }) => OutsideIdentity.query().where({ userId }).delete(),
  }),
  credentialKind({
    name: 'users.totp',
    survives: [...OF_A_SIGN_IN_METHOD, 'resetForced'],
    uses: { codes: Codes },
    async revoke({ reason, userId }, { codes }) {
      // It opens nothing alone. Where somebody vouched for the address, a mailbox must not skip it.
      const user = await userRepository.find(userId);
      const isVouchedFor = user && (user.emailConfirmed || !user.emailInDoubt);
      if (reason !== 'accountReclaimed' || !isVouchedFor) await codes.disable(userId);
    },
  }),
];

/** Without a tenant, every invitation. */
function invitationsTo(tenantId: string | undefined) {
  return Link.query().where({
    purpose: 'invitation',
    ...(tenantId && { invitingTenantId: tenantId }),
  });
}
