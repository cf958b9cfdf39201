// What code written against one type surface would find broken under another.
import { join } from 'node:path';
import { PROJECT_ROOT } from '../support/process.js';
import { ITSELF, readSurface } from './type-members.js';

const { default: ts } = await globalThis.loadNatively('typescript');

/** Users write values of these types. Those of other interfaces they only read. */
const WRITTEN_BY_USERS = /(Options?|Config)$/;
const DEFAULT_CONSTRUCTOR = { type: '(() => void)', isCallable: true, mostArguments: 0 };

export function typeBreaks(promisedText, currentText) {
  const [old, now] = [readSurface(promisedText), readSurface(currentText)];
  const findings = [];
  for (const [name, isValue] of old.exports) {
    if (!now.exports.has(name)) findings.push({ fault: `${name} is no longer exported` });
    else if (isValue && !now.exports.get(name)) findings.push({ fault: `${name} is now only a type` });
  }
  for (const name of old.things.keys()) if (now.things.has(name)) findings.push(...compare(name, old, now));

  // A type that is not exported may be renamed. The old signatures still need it.
  const renamed = [...old.things].filter(([name]) => !now.things.has(name)).map(([, { source }]) => source);
  const dropped = old.imports.filter((line) => !now.imports.includes(line));
  const refuted = refute(
    findings.filter(({ unless }) => unless),
    [currentText, ...dropped, ...renamed].join('\n'),
  );
  return findings.filter((finding) => !finding.unless || refuted.has(finding)).map(({ fault }) => fault);
}

/** A finding with `unless` is a fault only if that code does not compile. */
function* compare(name, oldSurface, surface) {
  const [old, now] = [oldSurface.things.get(name), surface.things.get(name)];
  const [oldLine, line] = [lineageOf(old, oldSurface), lineageOf(now, surface)];
  if (now.isAbstract && !old.isAbstract) yield { fault: `${name} is now abstract` };
  if (!old.typeParameters.every((text, at) => text === now.typeParameters[at]))
    yield { fault: `${name} has other type parameters` };
  if (!now.typeParameters.slice(old.typeParameters.length).every((text) => text.includes(' = ')))
    yield { fault: `${name} needs another type argument` };
  for (const base of old.bases)
    if (!line.some(({ bases }) => bases.some(({ text }) => text === base.text)))
      yield { fault: `${name} no longer extends ${base.text}` };

  const isWritten = WRITTEN_BY_USERS.test(name);
  for (const key of new Set([...old.members.keys(), ...(old.isClass ? ['constructor'] : [])])) {
    const place = key === ITSELF ? name : `${name}.${key}`;
    const [before, after] = [memberOf(oldLine, key), memberOf(line, key)];
    if (after === undefined) yield { fault: `${place} is gone` };
    else if (after.isProtected && !before.isProtected) yield { fault: `${place} is no longer public` };
    else if (after.isReadonly && !before.isReadonly) yield { fault: `${place} is now read-only` };
    else if (after.mostArguments < before.mostArguments) yield { fault: `${place} takes fewer arguments` };
    else if (after.type !== before.type) {
      const pairs = assignmentsFor(before, after, isWritten || before.isAlias);
      yield { fault: `${place} has a type that does not fit the old one`, unless: proofOf(pairs, now) };
    }
  }
  for (const [key, { isAbstract, isOptional }] of now.members) {
    const before = memberOf(oldLine, key);
    if (isAbstract ? !before?.isAbstract : isWritten && !isOptional && before === undefined)
      yield { fault: `${name}.${key} is now required` };
  }
}

function lineageOf(thing, surface) {
  const bases = thing.bases.flatMap(({ name }) => surface.things.get(name) ?? []);
  return [thing, ...bases.flatMap((base) => lineageOf(base, surface))];
}

function memberOf(lineage, key) {
  const member = lineage.find(({ members }) => members.has(key))?.members.get(key);
  return member ?? (key === 'constructor' ? DEFAULT_CONSTRUCTOR : undefined);
}

/** Pairs of types, of which the first must be assignable to the second. */
function assignmentsFor(before, after, isWritten) {
  const [reading, writing] = [
    [after.type, before.type],
    [before.type, after.type],
  ];
  // An object type that has lost an optional member would pass for the same.
  const keys = after.isUnion ? [] : [writing.map((type) => `keyof NonNullable<${type}>`)];
  if (before.isCallable) return before.isProtected ? [reading, writing] : [reading];
  if (isWritten) return [writing, ...keys];
  return before.isReadonly ? [reading, ...keys] : [reading, writing, ...keys];
}

/** A class, so that `this` and the type parameters mean something. */
function proofOf(pairs, { typeParameters }) {
  const generic = typeParameters.length > 0 ? `<${typeParameters.join(', ')}>` : '';
  const methods = pairs.map(([from, to], at) => `check${at}(value: ${from}): ${to} { return value; }`);
  return `(class ${generic} { ${methods.join(' ')} });\n`;
}

/** The findings whose code the compiler refuses. Old signatures are read among today's declarations. */
function refute(findings, declarations) {
  if (findings.length === 0) return new Set();
  const path = join(PROJECT_ROOT, 'test/promises/proofs.ts');
  let text = `${declarations}\n`;
  const starts = findings.map(({ unless }) => (text += unless).length - unless.length);

  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: ['node'] };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => (file === path ? text : ts.sys.readFile(file));
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path);
  const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  return new Set(errors.map(({ start }) => findings[starts.findLastIndex((from) => from <= start)]));
}
