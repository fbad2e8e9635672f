/** What the host builds once, and every module gets through the import map. */
export const VENDORS: readonly string[] = [
  'react',
  'react/jsx-runtime',
  'react/compiler-runtime',
  'react-dom',
  'react-dom/client',
  '@inertiajs/react',
  '@mortise/ui',
];
