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

const layerRules = FOLDERS.map((folder, height) => ({
  name: `${folder}-imports-downwards`,
  severity: 'error',
  from: { path: `^src/${folder}/` },
  to: { path: '^src/', pathNot: `^src/(${FOLDERS.slice(0, height + 1).join('|')})/` },
}));

module.exports = {
  forbidden: [
    ...layerRules,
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
