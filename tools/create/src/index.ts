// This package has no dependencies and runs on Node 20, since it comes before any install.
export { createProject } from './create-project.ts';
export type { PackageIndex } from './package-index.ts';
