// Usage: type-lint.js PROJECT FOLDER. Does what `tsc --noEmit --project PROJECT` and `eslint FOLDER` do, with one
// program for both, since working out the types is most of the cost of either.
import { join } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript';

const [project, folder] = process.argv.slice(2);

function report(diagnostics) {
  const host = {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: ts.sys.getCurrentDirectory,
    getNewLine: () => ts.sys.newLine,
  };
  process.stdout.write(ts.formatDiagnostics(diagnostics, host));
  if (diagnostics.length > 0) process.exitCode = 1;
}

const config = ts.getParsedCommandLineOfConfigFile(
  ts.sys.resolvePath(join(project, 'tsconfig.json')),
  { noEmit: true },
  { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (diagnostic) => report([diagnostic]) },
);
if (config === undefined) process.exit(1);
const program = ts.createProgram({
  rootNames: config.fileNames,
  options: config.options,
  configFileParsingDiagnostics: ts.getConfigFileParsingDiagnostics(config),
});
report(ts.getPreEmitDiagnostics(program));

const eslint = new ESLint({
  overrideConfig: { languageOptions: { parserOptions: { projectService: false, programs: [program] } } },
});
const results = await eslint.lintFiles(folder);
process.stdout.write(await (await eslint.loadFormatter()).format(results));
if (results.some(({ messages }) => messages.length > 0)) process.exitCode = 1;
