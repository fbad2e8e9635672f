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
  optional,
  provide,
  Secrets,
  Settings,
  UserLookup,
  using,
} from '@mortise/core';
import { AccountService, Accounts } from './accounts/account-service.ts';
import { createAdmin, ensureFirstAdmin } from './accounts/first-admin.ts';
import { OwnAccount, OwnAccountService } from './accounts/own-account.ts';
import { UserService } from './accounts/user-service.ts';
import {
  can,
  InvitationAccepted,
  Invitations,
  PersonalData,
  SignedIn,
  SignInFailed,
  UserCreated,
  UserDeleted,
  Users,
} from './contracts.ts';
import { CodeService, Codes } from './factors/codes.ts';
import { Outside, OutsideProvider } from './factors/outside-provider.ts';
import { InvitationService, Joining } from './links/invitation-service.ts';
import { LinkService, Links } from './links/link-service.ts';
import { Recovery, RecoveryService } from './links/recovery.ts';
import { mails } from './mails.ts';
import { mailLimit, signInLimit } from './rate-limits.ts';
import * as settings from './settings.ts';
import { CredentialService, Credentials } from './sign-in/credentials.ts';
import { Entrance, EntranceService } from './sign-in/entrance.ts';
import { SessionService, Sessions } from './sign-in/sessions.ts';

const [accounts, links, sessions, credentials, events] = [
  Accounts,
  Links,
  Sessions,
  Credentials,
  Events,
];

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
      { caches: Caches, settings: Settings, events },
      (uses) => new SessionService(uses),
    ),
    provide(UserLookup, { sessions }, ({ sessions }) => ({ find: (id) => sessions.findUser(id) })),
    provide(Codes, { secrets: Secrets, config: Config }, (uses) => new CodeService(uses)),
    provide(
      Entrance,
      { sessions, credentials, codes: Codes, secrets: Secrets },
      (uses) => new EntranceService(uses),
    ),
    provide(
      Outside,
      { accounts, config: Config, secrets: Secrets, settings: Settings, logger: Logger },
      (uses) => new OutsideProvider(uses),
    ),
    provide(Authenticator, { sessions }, ({ sessions }) => sessions),
    provide(Credentials, { settings: Settings, events }, (uses) => new CredentialService(uses)),
    provide(Links, { config: Config, mailer: optional(Mailer) }, (uses) => new LinkService(uses)),
    provide(Accounts, { sessions, links, credentials, events }, (uses) => new AccountService(uses)),
    provide(Recovery, { accounts, links }, (uses) => new RecoveryService(uses)),
    provide(
      Users,
      { accounts, sessions, recovery: Recovery, access: Access, grants: Grants },
      (uses) => new UserService(uses),
    ),
    provide(
      Joining,
      { accounts, links, events, settings: Settings },
      (uses) => new InvitationService(uses),
    ),
    provide(Invitations, { joining: Joining }, ({ joining }) => joining),
    provide(
      OwnAccount,
      {
        accounts,
        sessions,
        credentials,
        recovery: Recovery,
        access: Access,
        sources: every(PersonalData),
      },
      (uses) => new OwnAccountService(uses),
      { per: 'request' },
    ),
  ],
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
