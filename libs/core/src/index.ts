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
} from './access/identity.ts';
export { covers } from './access/permissions.ts';
export { type App, type AppOptions, createApp } from './app/create-app.ts';
export { runHost } from './app/run-host.ts';
export { type Cache, Caches } from './caches/cache.ts';
export { Config } from './config/config.ts';
export {
  every,
  optional,
  type Provider,
  provide,
  provideFrom,
  type Using,
  using,
} from './contracts/contract.ts';
export {
  CredentialKind,
  credentialKind,
  type Revocation,
  type RevocationReason,
} from './credentials/credential-kind.ts';
export { Revocations } from './credentials/revocations.ts';
export {
  ConflictError,
  DomainError,
  ForbiddenError,
  InvalidError,
  NotFoundError,
  UnauthenticatedError,
} from './errors/domain-errors.ts';
export { Events, type Subscriber, subscribe } from './events/event.ts';
export { Observer } from './events/observer.ts';
export { Health } from './health/health.ts';
export { CorsOrigins } from './http/cors.ts';
export { action, type Endpoint, endpoint, type HttpContext, view } from './http/endpoint.ts';
export { RateLimiter } from './http/rate-limit.ts';
export { rawRoutes } from './http/raw-routes.ts';
export { back, localPath, redirect } from './http/redirect.ts';
export { type Prop, prop } from './inertia/prop.ts';
export { handleJob, type JobContext, type JobOrigin, JobRunner, Jobs } from './jobs/job.ts';
export { Logger } from './logging/logger.ts';
export { type Mail, Mailer } from './mail/mailer.ts';
export type { MailTemplate } from './mail/templates.ts';
export { type Command, command } from './modules/command.ts';
export { defineModule, type ModuleDefinition } from './modules/define-module.ts';
export { Registry } from './modules/registry.ts';
export type { Principal } from './mounting/mount.ts';
export { type Mortise, type MountOptions, startMortise } from './mounting/start-mortise.ts';
export { Secrets } from './secrets/secrets.ts';
export { bearerToken, hashToken, newToken } from './secrets/tokens.ts';
export { Defaults } from './settings/defaults.ts';
export { Flags } from './settings/flag.ts';
export { Settings } from './settings/setting.ts';
export { Translator } from './translations/translator.ts';
