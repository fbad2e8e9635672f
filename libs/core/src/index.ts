export { asSystem } from '@mortise/db';
export type { App } from './app/app.ts';
export type { AppOptions } from './app/app-options.ts';
export { createApp } from './app/create-app.ts';
export { runHost } from './app/run-host.ts';
export { type Mortise, type MountOptions, startMortise } from './app/start-mortise.ts';
export { Config } from './kernel/config/config.ts';
export {
  ConflictError,
  DomainError,
  ForbiddenError,
  InvalidError,
  NotFoundError,
  UnauthenticatedError,
} from './kernel/errors/domain-errors.ts';
export { every, optional } from './kernel/injection/contract.ts';
export {
  type Provider,
  provide,
  provideFrom,
  type Using,
  using,
} from './kernel/injection/provider.ts';
export { type Command, command } from './modules/definition/command.ts';
export { defineModule, type ModuleDefinition } from './modules/definition/define-module.ts';
export { Registry } from './modules/wiring/registry.ts';
export { Access } from './services/access/access.ts';
export { Grants } from './services/access/grants.ts';
export {
  Authenticator,
  type GrantSet,
  type Identity,
  type Tenant,
  type User,
  UserLookup,
} from './services/access/identity.ts';
export { covers } from './services/access/permissions.ts';
export { TenantResolver, TenantStatus } from './services/access/tenants.ts';
export { UserCleanup } from './services/accounts/user-cleanup.ts';
export { type Account, UserDirectory } from './services/accounts/user-directory.ts';
export { type Cache, Caches } from './services/caches/cache.ts';
export {
  CredentialKind,
  credentialKind,
  type Revocation,
  type RevocationReason,
} from './services/credentials/credential-kind.ts';
export { Revocations } from './services/credentials/revocations.ts';
export { Events, type Subscriber, subscribe } from './services/events/event.ts';
export { Observer } from './services/events/observer.ts';
export { Health } from './services/health/health.ts';
export { handleJob, type JobContext } from './services/jobs/job.ts';
export { type JobOrigin, JobRunner, Jobs } from './services/jobs/jobs.ts';
export { defineList, type List } from './services/lists/define-list.ts';
export { Lists } from './services/lists/lists.ts';
export { Logger } from './services/logging/logger.ts';
export type { MailTemplate } from './services/mail/mail-template.ts';
export { type Mail, Mailer } from './services/mail/mailer.ts';
export { RateLimiter } from './services/rate-limits/rate-limit.ts';
export { MemberDirectory } from './services/records/member-directory.ts';
export { Secrets } from './services/secrets/secrets.ts';
export { bearerToken, hashToken, newToken } from './services/secrets/tokens.ts';
export { Seeders } from './services/seeders/seeders.ts';
export { Defaults } from './services/settings/defaults.ts';
export { Flags } from './services/settings/flag.ts';
export { Settings } from './services/settings/setting.ts';
export { LanguageChoice, Translator } from './services/translations/translator.ts';
export {
  action,
  type Endpoint,
  endpoint,
  type HttpContext,
  view,
} from './web/endpoints/endpoint.ts';
export { fileResponse } from './web/endpoints/file-response.ts';
export { type Prop, prop } from './web/endpoints/prop.ts';
export { rawRoutes } from './web/endpoints/raw-routes.ts';
export { back, redirect } from './web/endpoints/redirect.ts';
export type { Principal } from './web/http/mount.ts';
export { localPath } from './web/http/urls.ts';
export { CorsOrigins } from './web/pipeline/cors.ts';
export { type PageRelease, PageReleases } from './web/releases/page-releases.ts';
