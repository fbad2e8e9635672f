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
