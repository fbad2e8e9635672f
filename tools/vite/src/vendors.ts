/**
 * The imports that the host bundles once and shares with every module through the import map. A
 * module's build treats them as external.
 */
export const VENDORS: readonly string[] = [
  'react',
  'react/jsx-runtime',
  'react/compiler-runtime',
  'react-dom',
  'react-dom/client',
  '@inertiajs/react',
  '@mortise/ui',
];

/** Options of `defineHostConfig` and `defineModuleConfig`. */
export interface SharedVendors {
  /**
   * Further imports to share through the import map, such as `react-select`. The host bundles each
   * once, and a module that lists it leaves it out of its own bundle.
   */
  readonly vendors?: readonly string[];
}
