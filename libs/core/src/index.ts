export { type App, type AppOptions, createApp } from './app/create-app.ts';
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
export {
  every,
  optional,
  type Provider,
  provide,
  provideFrom,
  type Using,
  using,
} from './kernel/injection/contract.ts';
export { type Command, command } from './modules/definition/command.ts';
export { defineModule, type ModuleDefinition } from './modules/definition/define-module.ts';
export type { MailTemplate } from './modules/loading/read-mail-templates.ts';
export { Registry } from './modules/wiring/registry.ts';
export {
  Access,
  Authenticator,
  type GrantSet,
  Grants,
  type Identity,
  LanguageChoice,
  type Tenant,
  TenantResolver,
  TenantStatus,
  type User,
  UserLookup,
} from './services/access/identity.ts';
export { covers } from './services/access/permissions.ts';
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
export {
  handleJob,
  type JobContext,
  type JobOrigin,
  JobRunner,
  Jobs,
} from './services/jobs/job.ts';
export { Logger } from './services/logging/logger.ts';
export { type Mail, Mailer } from './services/mail/mailer.ts';
export { RateLimiter } from './services/rate-limits/rate-limit.ts';
export { Secrets } from './services/secrets/secrets.ts';
export { bearerToken, hashToken, newToken } from './services/secrets/tokens.ts';
export { Defaults } from './services/settings/defaults.ts';
export { Flags } from './services/settings/flag.ts';
export { Settings } from './services/settings/setting.ts';
export { Translator } from './services/translations/translator.ts';
export {
  action,
  type Endpoint,
  endpoint,
  type HttpContext,
  view,
} from './web/endpoints/endpoint.ts';
export { type Prop, prop } from './web/endpoints/prop.ts';
export { rawRoutes } from './web/endpoints/raw-routes.ts';
export { back, localPath, redirect } from './web/endpoints/redirect.ts';
export type { Principal } from './web/http/mount.ts';
export { CorsOrigins } from './web/pipeline/cors.ts';
