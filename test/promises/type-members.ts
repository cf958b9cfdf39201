// Reads a type surface as named things, each with members whose types are text.
const { default: ts } = await globalThis.loadNatively('typescript');

const { Abstract, Protected, Readonly, Static } = ts.ModifierFlags;

/** The one member of a function, a constant or a type alias. */
export const ITSELF = '';

/** `exports` says of each name whether it is a value too. */
export function readSurface(text) {
  const file = ts.createSourceFile('surface.d.ts', text, ts.ScriptTarget.Latest, true);
  const exports = new Map(
    file.statements
      .filter(ts.isExportDeclaration)
      .flatMap(({ exportClause }) => exportClause.elements)
      .map(({ name, isTypeOnly }) => [name.text, !isTypeOnly]),
  );
  const nodes = file.statements.flatMap((node) => node.declarationList?.declarations ?? node);
  const named = groupBy(
    nodes.filter(({ name }) => name),
    ({ name }) => name.text,
  );
  const imports = file.statements.filter(ts.isImportDeclaration).map((node) => node.getText());
  return { exports, imports, things: new Map([...named].map(([name, all]) => [name, readThing(all)])) };
}

function readThing(nodes) {
  const [first] = nodes;
  const members = groupBy(first.members ?? nodes, (node) => (first.members ? keyOf(node) : ITSELF));
  return {
    source: nodes
      .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node).getText())
      .join('\n'),
    isClass: ts.isClassDeclaration(first),
    isAbstract: has(first, Abstract),
    typeParameters: ts.isFunctionLike(first) ? [] : textsOf(first.typeParameters),
    bases: (first.heritageClauses ?? []).flatMap(({ types }) =>
      types.map((type) => ({ name: type.expression.getText(), text: type.getText() })),
    ),
    members: new Map([...members].map(([key, all]) => [key, readMember(all)])),
  };
}

function keyOf(node) {
  if (ts.isConstructorDeclaration(node)) return 'constructor';
  return `${has(node, Static) ? 'static ' : ''}${node.name?.getText() ?? ts.SyntaxKind[node.kind]}`;
}

/** `nodes` are overloads, or a getter and its setter. */
function readMember(nodes) {
  const [first] = nodes;
  const isCallable = ts.isFunctionLike(first) && !ts.isAccessor(first);
  const type = isCallable ? nodes.map(signatureOf).join(' & ') : valueTypeOf(first);
  return {
    type: first.questionToken ? `(${type}) | undefined` : type,
    isCallable,
    isAlias: ts.isTypeAliasDeclaration(first) || isList(first),
    isUnion: first.type !== undefined && (ts.isUnionTypeNode(first.type) || isList(first)),
    isOptional: first.questionToken !== undefined,
    isReadonly: has(first, Readonly) || ts.isVariableDeclaration(first) || nodes.every(ts.isGetAccessor),
    isAbstract: has(first, Abstract),
    isProtected: has(first, Protected),
    mostArguments: Math.max(...nodes.map((node) => (isCallable ? node.parameters.length : 0))),
  };
}

/** As a function type, whose parameters the compiler compares more strictly than a method's. */
function signatureOf({ typeParameters, parameters, type }) {
  const generic = typeParameters ? `<${textsOf(typeParameters).join(', ')}>` : '';
  return `(${generic}(${textsOf(parameters).join(', ')}) => ${type?.getText() ?? 'void'})`;
}

function valueTypeOf(node) {
  const text = (node.type ?? node.parameters?.[0].type ?? node.initializer).getText();
  return isList(node) ? `(${text})[number]` : text;
}

/** A constant such as `readonly ["on", "off"]`, which is there to give a union its values. */
function isList(node) {
  return ts.isVariableDeclaration(node) && /^readonly \[/.test(node.type?.getText() ?? '');
}

const has = (node, flags) => (ts.getCombinedModifierFlags(node) & flags) !== 0;
const textsOf = (nodes = []) => nodes.map((node) => node.getText());

function groupBy(items, keyOfItem) {
  const groups = new Map();
  for (const item of items) groups.set(keyOfItem(item), [...(groups.get(keyOfItem(item)) ?? []), item]);
  return groups;
}
