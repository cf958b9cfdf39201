/** Lowest first. A folder may import only from those before it, and from itself. */
const FOLDERS = [
  'engine',
  'platform',
  'core',
  'access',
  'delivery',
  'design',
  'content',
  'changes',
  'transfer',
  'host',
];

/** The layers inside the engine, lowest first, under the same rule. The last holds Masterpage's own features. */
const ENGINE_LAYERS = [
  'basics/',
  'templates/',
  'evaluation/',
  'helpers/',
  'tree/',
  'controls/',
  'forms/',
  'markup.ts',
  'lifecycle.ts',
  'site/|authoring/|blocks.ts|compile.ts|render.ts',
];

/** The only files of the engine that may import each other in a circle, and then only through types. */
const ENGINE_CYCLES = [
  // The package's own classes name each other: a control has its page, and a page its master, head and form.
  'controls/(control|template-control|page|master-page|placeholders|user-control|html-(control|head|form))',
  // A control's state holds its render, which lists controls.
  'tree/(control-state|render-context)',
];

const layerRules = (root, layers) =>
  layers.map((layer, height) => ({
    name: `${root}${layer}-imports-downwards`,
    severity: 'error',
    from: { path: `^${root}(${layer})` },
    to: { path: `^${root}`, pathNot: `^${root}(${layers.slice(0, height + 1).join('|')})` },
  }));

module.exports = {
  forbidden: [
    ...layerRules(
      'src/',
      FOLDERS.map((folder) => `${folder}/`),
    ),
    ...layerRules('src/engine/', ENGINE_LAYERS),
    {
      name: 'every-engine-file-has-a-layer',
      severity: 'error',
      from: { path: '^src/engine/', pathNot: `^src/engine/(index.ts|${ENGINE_LAYERS.join('|')})` },
      to: {},
    },
    {
      name: 'no-cycles-in-the-engine-even-through-types',
      severity: 'error',
      from: { path: '^src/engine/', pathNot: `^src/engine/(${ENGINE_CYCLES.join('|')})\\.ts$` },
      to: { circular: true },
    },
    {
      name: 'every-folder-has-a-layer',
      severity: 'error',
      from: { path: '^src/', pathNot: `^src/(index\\.ts$|(${FOLDERS.join('|')})/)` },
      to: {},
    },
    {
      name: 'engine-stands-alone',
      severity: 'error',
      from: { path: '^src/engine/' },
      to: {
        pathNot:
          '^src/engine/|^(node:)?(vm|crypto)$|node_modules/(@types/)?(handlebars|lru-cache|luxon|parse5|fastest-levenshtein)/',
      },
    },
    {
      name: 'engine-has-one-door',
      severity: 'error',
      from: { pathNot: '^src/engine/' },
      to: { path: '^src/engine/', pathNot: '^src/engine/index\\.ts$' },
    },
    {
      name: 'admin-speaks-only-rest',
      severity: 'error',
      from: { path: '^admin/' },
      to: { path: '^(src|dist|prisma)/' },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    {
      name: 'no-development-tools-at-run-time',
      severity: 'error',
      from: { path: '^src/' },
      to: {
        dependencyTypes: ['npm-dev', 'npm-no-pkg'],
        dependencyTypesNot: ['type-only'],
        pathNot: '@types/',
      },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules|src/platform/database/generated' },
    exclude: { path: 'src/platform/database/generated' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default', 'types'],
    },
  },
};
