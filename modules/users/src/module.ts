import {
  Access,
  Authenticator,
  Caches,
  Config,
  defineModule,
  Events,
  every,
  Grants,
  Logger,
  Mailer,
  MemberDirectory,
  optional,
  provide,
  provideFrom,
  Revocations,
  Secrets,
  Settings,
  TenantStatus,
  UserCleanup,
  UserDirectory,
  UserLookup,
  using,
} from '@mortise/core';
import { AccountService, Accounts } from './accounts/account-service.ts';
import { credentialKinds } from './accounts/credential-kinds.ts';
import { createAdmin, ensureFirstAdmin } from './accounts/first-admin.ts';
import { AccountDirectory } from './accounts/member-directory.ts';
import { OwnAccount, OwnAccountService } from './accounts/own-account.ts';
import { userList } from './accounts/user-list.ts';
import { UserService } from './accounts/user-service.ts';
import {
  can,
  InvitationAccepted,
  Invitations,
  Memberships,
  PersonalData,
  SignedIn,
  SignInFailed,
  UserCreated,
  UserDeleted,
  Users,
} from './contracts.ts';
import { Totp, TotpService } from './factors/totp.ts';
import { InvitationFlow, InvitationService } from './links/invitation-service.ts';
import { LinkService, Links } from './links/link-service.ts';
import { Recovery, RecoveryService } from './links/recovery.ts';
import { mails } from './mails.ts';
import { mailLimit, signInLimit } from './rate-limits.ts';
import * as settings from './settings.ts';
import { CredentialService, Credentials } from './sign-in/credentials.ts';
import { SessionService, Sessions } from './sign-in/sessions.ts';
import { SignInFlow, SignInFlowService } from './sign-in/sign-in-flow.ts';
import { SsoProvider, SsoProviderClient } from './sso/sso-provider.ts';
import { Sso, SsoService } from './sso/sso-service.ts';

export default defineModule({
  name: 'users',
  routePrefix: '/api/users',
  viewPrefix: '/account',
  permissions: can,
  settings: Object.values(settings),
  rateLimits: [signInLimit, mailLimit],
  mails,
  provides: [
    provide(
      Sessions,
      { caches: Caches, settings: Settings, events: Events },
      (uses) => new SessionService(uses),
    ),
    provide(UserLookup, { sessions: Sessions }, ({ sessions }) => ({
      find: (id) => sessions.findUser(id),
    })),
    provide(
      MemberDirectory,
      { memberships: optional(Memberships), config: Config, access: Access },
      (uses) => new AccountDirectory(uses),
    ),
    provide(Totp, { secrets: Secrets, config: Config }, (uses) => new TotpService(uses)),
    provide(
      SignInFlow,
      { sessions: Sessions, credentials: Credentials, totp: Totp, secrets: Secrets },
      (uses) => new SignInFlowService(uses),
    ),
    provide(SsoProvider, { config: Config, logger: Logger }, (uses) => new SsoProviderClient(uses)),
    provide(
      Sso,
      {
        provider: SsoProvider,
        accounts: Accounts,
        access: Access,
        secrets: Secrets,
        settings: Settings,
      },
      (uses) => new SsoService(uses),
    ),
    provideFrom(Authenticator, Sessions),
    provide(
      Credentials,
      { settings: Settings, events: Events },
      (uses) => new CredentialService(uses),
    ),
    provide(
      Links,
      { config: Config, mailer: optional(Mailer), tenants: TenantStatus },
      (uses) => new LinkService(uses),
    ),
    provide(
      Accounts,
      {
        sessions: Sessions,
        links: Links,
        credentials: Credentials,
        events: Events,
        revocations: Revocations,
        cleanup: UserCleanup,
      },
      (uses) => new AccountService(uses),
    ),
    provide(
      Recovery,
      { accounts: Accounts, links: Links, access: Access },
      (uses) => new RecoveryService(uses),
    ),
    provide(
      Users,
      {
        accounts: Accounts,
        sessions: Sessions,
        recovery: Recovery,
        access: Access,
        grants: Grants,
      },
      (uses) => new UserService(uses),
    ),
    provideFrom(UserDirectory, Users),
    provide(
      InvitationFlow,
      { accounts: Accounts, links: Links, events: Events, settings: Settings },
      (uses) => new InvitationService(uses),
    ),
    provideFrom(Invitations, InvitationFlow),
    provide(
      OwnAccount,
      {
        accounts: Accounts,
        sessions: Sessions,
        credentials: Credentials,
        recovery: Recovery,
        access: Access,
        sources: every(PersonalData),
      },
      (uses) => new OwnAccountService(uses),
      { per: 'request' },
    ),
    ...credentialKinds,
  ],
  lists: [userList],
  optionalHealthChecks: { sso: using({ sso: SsoProvider }, ({ sso }) => sso.isHealthy()) },
  publishes: [UserCreated, UserDeleted, InvitationAccepted, SignedIn, SignInFailed],
  menu: [
    { section: 'userDropdown', label: 'users.profile.title', href: '/account', icon: 'user' },
    {
      section: 'userDropdown',
      label: 'users.security.title',
      href: '/account/security',
      icon: 'key',
    },
    {
      section: 'userDropdown',
      label: 'users.signOut',
      href: '/account/logout',
      method: 'post',
      icon: 'signOut',
      order: 100,
    },
    {
      section: 'navbar',
      label: 'users.login.title',
      href: '/account/login',
      public: true,
      order: 100,
      shownIf: using({ access: Access }, ({ access }) => !access.user),
    },
  ],
  commands: { 'create-admin': createAdmin },
  onStart: ensureFirstAdmin,
});
