// For the command line, the build and the test kit. Module code needs none of this.

export { type Listener, listen } from './app/listen.ts';
export { openDatabase } from './app/open-database.ts';
export { reportFailure } from './app/run-host.ts';
export { readConfig } from './kernel/config/config.ts';
export { parseEnvironment, readEnvironment } from './kernel/config/environment.ts';
export { type Diagnostic, diagnostic, formatDiagnostic } from './kernel/errors/diagnostic.ts';
export { SetupError } from './kernel/errors/setup-error.ts';
export { coerce } from './kernel/schemas/coerce.ts';
export { decodeText } from './kernel/text/decode-text.ts';
export { checkCompatibility } from './modules/checks/check-compatibility.ts';
export { checkModules } from './modules/checks/check-modules.ts';
export { componentNames, sourceFiles } from './modules/loading/conventions.ts';
export {
  findPackage,
  hostModulePackages,
  type Package,
  readPackage,
} from './modules/loading/discover.ts';
export {
  type LoadedModule,
  loadCore,
  loadModule,
  migrationsOf,
} from './modules/loading/load-module.ts';
export { iconFiles } from './modules/loading/read-icons.ts';
export { BUILT_IN } from './modules/wiring/built-in-contracts.ts';
export { entitiesOf, routesOf } from './modules/wiring/contributions.ts';
export { dependenciesOf, findCycle, needsOf, startOrder } from './modules/wiring/dependencies.ts';
export { withListEndpoints } from './modules/wiring/list-endpoints.ts';
export { describeModule } from './modules/wiring/page-contracts.ts';
export { accessOf } from './services/access/access-rule.ts';
export { asCaller } from './services/access/caller.ts';
export { permissionsOf } from './services/access/permissions.ts';
export { derivedProviders } from './services/accounts/derived-providers.ts';
export type { DeclaredColumn } from './services/lists/columns.ts';
export { choiceKeysOf, headingKeyOf, titleKeyOf } from './services/lists/describe-list.ts';
export type { ListSelection } from './services/lists/query-schemas.ts';
export type { HostManifest, ModuleManifest } from './web/assets/manifest.ts';
export type { Route } from './web/endpoints/route.ts';
export { parseQuery } from './web/http/body.ts';
export { toProblem } from './web/http/problem.ts';
export { describeApi } from './web/openapi/describe-api.ts';
export type { Expectations } from './web/releases/page-contract.ts';
export { type ReleaseRecord, readRelease } from './web/releases/read-release.ts';
export { PagePublisher } from './web/releases/release-service.ts';
