// What the generators share with the command line.
export { eraseModuleData } from './commands/migrate.ts';
export { VITE_CONFIG } from './doctor/check-packages.ts';
export { runCli } from './run-cli.ts';
export { formatted } from './workspace/formatted.ts';
export { renderNames } from './workspace/names.ts';
export { Workspace } from './workspace/workspace.ts';
