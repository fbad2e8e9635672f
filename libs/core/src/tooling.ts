// For the command line, the build and the test kit. Module code needs none of this.

export { permissionsOf } from './access/permissions.ts';
export { BUILT_IN } from './app/built-in.ts';
export { type Listener, listen } from './app/listen.ts';
export { openDatabase } from './app/open-database.ts';
export { reportFailure } from './app/run-host.ts';
export type { HostManifest, ModuleManifest } from './assets/manifest.ts';
export { readConfig } from './config/config.ts';
export { decodeText } from './config/decode-text.ts';
export { parseEnvironment, readEnvironment } from './config/environment.ts';
export { checkCompatibility } from './diagnostics/check-compatibility.ts';
export { checkModules } from './diagnostics/check-modules.ts';
export {
  type Diagnostic,
  diagnostic,
  formatDiagnostic,
  SetupError,
} from './diagnostics/diagnostic.ts';
export { accessOf, type Route, routesOf } from './http/routes.ts';
export { componentNames, sourceFiles } from './modules/conventions.ts';
export { findPackage, hostModulePackages, type Package, readPackage } from './modules/discover.ts';
export { type LoadedModule, loadCore, loadModule, migrationsOf } from './modules/load-module.ts';
export { dependenciesOf, findCycle, needsOf, startOrder } from './modules/wiring.ts';
export { describeApi } from './openapi/describe-api.ts';
export { coerce } from './schemas/coerce.ts';
