/** The top-level folders of each library, lowest first. A layer imports only those before it. */
const LAYERS = {
  core: ['kernel', 'services', 'web', 'modules', 'app'],
  db: [
    'errors',
    'schema',
    'driver',
    'work',
    'compiler',
    'database',
    'models',
    'repositories',
    'tooling',
  ],
  ui: ['state', 'components', 'records', 'layouts', 'app'],
};

const FIX =
  'Move the code down, or pass in the few things that it needs. See docs/architecture.md.';

function layerRules(library, layers) {
  const source = `^libs/${library}/src`;
  const oneWay = layers.map((layer, index) => ({
    name: `${library}-${layer}-imports-upwards`,
    comment: FIX,
    severity: 'error',
    from: { path: `${source}/${layer}/` },
    to: {
      path: source,
      pathNot: `${source}/(${['locales', ...layers.slice(0, index + 1)].join('|')})/`,
    },
  }));
  const noOtherFolders = {
    name: `${library}-folder-is-no-layer`,
    comment: `Put the file into one of ${layers.join(', ')}, or add its folder to the layers.`,
    severity: 'error',
    from: { path: source },
    to: {
      path: `${source}/`,
      pathNot: `${source}/((${['locales', ...layers].join('|')})/|shell\\.ts$)`,
    },
  };
  return [...oneWay, noOtherFolders];
}

export default {
  forbidden: [
    ...Object.entries(LAYERS).flatMap(([library, layers]) => layerRules(library, layers)),
    { name: 'file-cycle', comment: FIX, severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'folder-cycle',
      comment: FIX,
      severity: 'error',
      scope: 'folder',
      from: {},
      to: { circular: true },
    },
    {
      name: 'db-imports-a-library',
      comment: 'The data layer knows nothing of HTTP or pages.',
      severity: 'error',
      from: { path: '^libs/db/' },
      to: { path: '^libs/(core|ui)/' },
    },
    {
      name: 'core-imports-ui',
      comment: 'The UI library runs in the browser only.',
      severity: 'error',
      from: { path: '^libs/core/' },
      to: { path: '^libs/ui/' },
    },
    {
      name: 'ui-imports-server-code',
      comment: 'Of the server, the browser may know only @mortise/core/contracts.',
      severity: 'error',
      from: { path: '^libs/ui/' },
      to: { path: '^libs/(core|db)/', pathNot: '^libs/core/src/contracts\\.ts$' },
    },
  ],
  options: {
    includeOnly: '^libs/[^/]+/src/',
    // Type imports count too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import'] },
  },
};
