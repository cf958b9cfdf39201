// Every declaration that a user can reach from the package's exports, as one file.
import { join } from 'node:path';
import { PROJECT_ROOT } from '../support/process.js';

const { default: ts } = await globalThis.loadNatively('typescript');

const ENTRY = join(PROJECT_ROOT, 'dist/index.d.ts');
const OPTIONS = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };

export function currentTypes() {
  const program = ts.createProgram([ENTRY], OPTIONS, ownFilesHost());
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const imports = new Set();
  /** Grows while it is walked. */
  const reached = new Map();

  /** The name in the one file, for a symbol that is declared at the top of one of ours. */
  function reach(symbol) {
    const foreign = symbol.declarations?.find(isForeignImport);
    if (foreign !== undefined) return void imports.add(importOf(foreign));
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (!target.declarations?.every((node) => ts.isSourceFile(statementOf(node).parent ?? node))) return;
    let name = target.name;
    while (!reached.has(target) && [...reached.values()].includes(name)) name += '_';
    if (!reached.has(target)) reached.set(target, name);
    return reached.get(target);
  }

  function visit(node) {
    if (node.kind === ts.SyntaxKind.ExportKeyword || isHidden(node)) return undefined;
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const name = symbol && reach(symbol);
    if (name) return ts.factory.createIdentifier(name);
    const visited = ts.visitEachChild(node, visit, undefined);
    return ts.isImportTypeNode(node) && isOwn(node.argument.literal)
      ? ts.factory.createTypeReferenceNode(visited.qualifier, visited.typeArguments)
      : visited;
  }

  const exports = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(ENTRY)))
    .sort((one, other) => one.name.localeCompare(other.name, 'en'))
    .map((symbol) => {
      const name = reach(symbol);
      const isType = symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
      return `  ${isType ? 'type ' : ''}${name === symbol.name ? '' : `${name} as `}${symbol.name},`;
    });
  const declarations = [];
  for (const [symbol, name] of reached) {
    const print = (node) => {
      const text = printer.printNode(ts.EmitHint.Unspecified, visit(node), node.getSourceFile());
      return ts.isVariableDeclaration(node) ? `declare const ${text};` : text;
    };
    declarations.push({ name, text: symbol.declarations.map(print).join('\n') });
  }
  declarations.sort((one, other) => one.name.localeCompare(other.name, 'en'));

  const parts = [[...imports].sort().join('\n'), ['export {', ...exports, '};'].join('\n')];
  return `${[...parts, ...declarations.map(({ text }) => text)].join('\n\n')}\n`;
}

/** Other packages' types are only named, so they need not be read. */
function ownFilesHost() {
  const host = ts.createCompilerHost(OPTIONS);
  host.resolveModuleNameLiterals = (literals, from) =>
    literals.map((literal) =>
      isOwn(literal) ? ts.resolveModuleName(literal.text, from, OPTIONS, host) : {},
    );
  return host;
}

const isOwn = (moduleName) => moduleName.text.startsWith('.');
const moduleOf = (node) => ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier;
const isForeignImport = (node) => moduleOf(node) !== undefined && !isOwn(moduleOf(node));
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);

function importOf(node) {
  const binding = ts.isImportSpecifier(node) ? `{ ${node.getText()} }` : node.getText();
  return `import ${binding} from '${moduleOf(node).text}';`;
}

/** The engine's own members are keyed by symbols that the package does not export. */
function isHidden(node) {
  if (!ts.isClassElement(node) || node.name === undefined) return false;
  return (
    ts.isPrivateIdentifier(node.name) ||
    (ts.isComputedPropertyName(node.name) && ts.isIdentifier(node.name.expression)) ||
    (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) !== 0
  );
}
