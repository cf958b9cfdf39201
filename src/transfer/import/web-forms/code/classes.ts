/** A site's classes, found by their names. A file is parsed when one of its classes is first asked for. */
import { getOrSet, groupBy } from '../../conversion/lists.js';
import { lineFinder } from '../../conversion/report.js';
import { folderOf } from '../../reading/source-folder.js';
import type { SourceText } from '../../reading/text-reader.js';
import { readSharpClasses } from './c-sharp.js';
import type { ClassPart, CodeFile, Member } from './syntax.js';
import { Cursor, type Token, tokenise } from './tokens.js';
import { readBasicClasses } from './visual-basic.js';

const DECLARATION = /\b(?:class|struct|structure|module)[ \t]+[@[]?([\p{L}\p{N}_]+)/giu;
/** A module's methods, and extension methods, are called without their class. */
const OFFERS_METHODS = /^[ \t]*(?:\w+[ \t]+){0,2}module[ \t]|\(\s*this\s+\w/im;
/** Bases that turn nobody away. */
const FRAMEWORK_BASE =
  /^(?:system\.|telerik\.)|^(?:(?:web\.)?ui\.)?(?:page|masterpage|usercontrol|object|httpapplication|view(?:page|masterpage|usercontrol)|radajaxpage|\w+templateusercontrol)$/i;
const INTERFACE = /(?:^|\.)I[A-Z][a-z]\w*$/;
const DEEPEST_BASE = 50;

export interface FoundMember {
  readonly member: Member;
  readonly owner: Class;
  readonly file: CodeFile;
}

export class Class {
  readonly name: string;
  readonly own: readonly FoundMember[];
  /** Itself, and then its bases as far as their source is there. */
  readonly chain: readonly Class[];
  /** A base whose source is not there, and the class that names it. */
  readonly lacking: { readonly name: string; readonly part: ClassPart } | undefined;
  readonly #byName: ReadonlyMap<string, readonly FoundMember[]>;

  constructor(
    readonly parts: readonly ClassPart[],
    readonly base: Class | undefined,
  ) {
    this.name = parts[0]?.name ?? '';
    this.own = parts.flatMap(({ members, file }) => members.map((member) => ({ member, owner: this, file })));
    this.chain = [this, ...(base?.chain ?? [])];
    const [named] = parts.flatMap((part) => part.bases.map((name) => ({ name, part })));
    const isHarmless = named === undefined || FRAMEWORK_BASE.test(named.name) || INTERFACE.test(named.name);
    this.lacking = base === undefined && !isHarmless ? named : base?.lacking;
    const all = this.chain.flatMap(({ own }) => own);
    this.#byName = groupBy(all, ({ member }) => member.name.toLowerCase());
  }

  /** The overloads of a name, its own first. Between two files of C#, letter case counts. */
  find(name: string, isBasic = true): FoundMember[] {
    return (this.#byName.get(name.toLowerCase()) ?? []).filter(
      ({ member, file }) => isBasic || file.isBasic || member.name === name,
    );
  }
}

export class Classes {
  /** By the lower-case names of the classes that they seem to declare. */
  readonly #sources = new Map<string, SourceText[]>();
  readonly #parsed = new Map<SourceText, ClassPart[]>();
  readonly #classes = new Map<ClassPart, Class>();
  readonly #named = new Map<ClassPart | undefined, Map<string, ClassPart | undefined>>();
  /** The files with modules or extension methods, by each of their words. */
  readonly #offering = new Map<string, SourceText[]>();
  readonly #offered = new Map<CodeFile, Map<string, FoundMember[]>>();

  /** `ownedByMarkup` has the code-behind files. Each may be compiled by itself, so two may have classes of one name. */
  constructor(private readonly ownedByMarkup: ReadonlySet<SourceText>) {}

  add(source: SourceText): void {
    const enter = (index: Map<string, SourceText[]>, pattern: RegExp): void => {
      const names = Array.from(source.text.matchAll(pattern), ([, name = '']) => name.toLowerCase());
      for (const name of new Set(names)) getOrSet(index, name, () => []).push(source);
    };
    enter(this.#sources, DECLARATION);
    if (OFFERS_METHODS.test(source.text)) enter(this.#offering, /([\p{L}\p{N}_]+)/gu);
  }

  /** The class in a code-behind file: the one of that name, or else the first. */
  inFile(source: SourceText, written: string): Class | undefined {
    const parts = this.#partsIn(source);
    const part = parts.find(({ name }) => lastOf(name) === lastOf(written)) ?? parts[0];
    return part && this.#classOf(part);
  }

  /** What a name stands for in a class, or in a directive if there is none. */
  named(written: string, from?: ClassPart): Class | undefined {
    const known = getOrSet(this.#named, from, () => new Map());
    const part = getOrSet(known, written, () => this.#search(written.toLowerCase(), from));
    return part && this.#classOf(part);
  }

  /** Methods that a call may mean without naming their class. */
  offered(name: string, from: ClassPart): FoundMember[] {
    const known = getOrSet(this.#offered, from.file, () => new Map());
    return getOrSet(known, name, () => this.#searchOffered(name, from.file));
  }

  #searchOffered(name: string, { imports, isBasic }: CodeFile): FoundMember[] {
    const offered = (this.#offering.get(name.toLowerCase()) ?? [])
      .flatMap((source) => this.#partsIn(source))
      .flatMap((part) => this.#classOf(part).find(name, isBasic));
    const imported = imports.flatMap((one) => this.named(one)?.find(name, isBasic) ?? []);
    return [...offered.filter((one) => isInModule(one) || isExtension(one)), ...imported.filter(isShared)];
  }

  #search(given: string, from: ClassPart | undefined, except?: ClassPart): ClassPart | undefined {
    const imports = from?.file.imports ?? [];
    const [first = '', ...rest] = given.split('.');
    const alias = imports.find((one) => one.startsWith(`${first}=`))?.slice(first.length + 1);
    const written = [alias ?? first, ...rest].join('.');
    const outer = from?.name.split('.') ?? [];
    const scopes = [...outer.map((_, up) => outer.slice(0, outer.length - up).join('.')), '', ...imports];
    const wanted = scopes.map((scope) => (scope === '' ? written : `${scope}.${written}`));
    if (written.startsWith('system.')) return undefined;
    const rankOf = (part: ClassPart, source: SourceText): number => {
      if (part.name === except?.name || lastOf(part.name) !== lastOf(written)) return Infinity;
      if (this.ownedByMarkup.has(source) && FRAMEWORK_BASE.test(written)) return Infinity;
      const isNear = folderOf(source.path) === folderOf(from?.file.path ?? '');
      if (wanted.includes(part.name)) return 2 * wanted.indexOf(part.name) + Number(!isNear);
      // A project of Visual Basic has a root namespace and imports that its files do not show.
      const fits =
        written.endsWith(`.${part.name}`) ||
        (part.name.endsWith(`.${written}`) && !FRAMEWORK_BASE.test(written));
      const mayDiffer = part.file.isBasic || from?.file.isBasic === true;
      return fits && mayDiffer ? 2 * wanted.length + Number(!isNear) : Infinity;
    };
    const [best] = (this.#sources.get(lastOf(written)) ?? [])
      .flatMap((source) => this.#partsIn(source).map((part) => ({ part, rank: rankOf(part, source) })))
      .filter(({ rank }) => rank < Infinity)
      .sort((a, b) => a.rank - b.rank);
    return best?.part;
  }

  #classOf(part: ClassPart, depth = 1): Class {
    const known = this.#classes.get(part);
    if (known !== undefined) return known;
    const others = (this.#sources.get(lastOf(part.name)) ?? [])
      .filter((source) => !this.ownedByMarkup.has(source) || source.path === part.file.path)
      .flatMap((source) => this.#partsIn(source))
      .filter((other) => other !== part && other.name === part.name)
      .filter((other) => [other, part].some(({ modifiers }) => modifiers.includes('partial')));
    const parts = [part, ...others];
    const naming = parts.find(({ bases }) => bases.length > 0);
    // Past that depth the bases go in a circle, and the class counts as lacking one.
    const mayGoOn = depth < DEEPEST_BASE && naming !== undefined;
    const base = mayGoOn ? this.#search(naming.bases[0]?.toLowerCase() ?? '', naming, part) : undefined;
    const made = new Class(parts, base && this.#classOf(base, depth + 1));
    this.#classes.set(part, made);
    return made;
  }

  #partsIn(source: SourceText): ClassPart[] {
    return getOrSet(this.#parsed, source, () => {
      const { path, text } = source;
      const [isBasic, lineOf] = [/\.vb$/i.test(path), lineFinder(text)];
      const placeOf: CodeFile['placeOf'] = (at) => ({ file: path, line: lineOf(at) });
      return readClasses(tokenise(text, isBasic), { path, isBasic, imports: [], placeOf });
    });
  }
}

/** Members that stand in no class, as in a server script, go to `script`. */
export function readClasses(tokens: readonly Token[], file: CodeFile, script?: ClassPart): ClassPart[] {
  return (file.isBasic ? readBasicClasses : readSharpClasses)(new Cursor(tokens, file.isBasic), file, script);
}

export function isShared(found: FoundMember): boolean {
  return found.member.modifiers.includes('static') || isInModule(found);
}

export function isExtension({ member: { attributes, parameters } }: FoundMember): boolean {
  return attributes.some((name) => name.includes('extension')) || parameters[0]?.isSelf === true;
}

export function isOverride({ member }: FoundMember): boolean {
  return member.modifiers.includes('override');
}

function isInModule({ owner }: FoundMember): boolean {
  return owner.parts.some(({ modifiers }) => modifiers.includes('module'));
}

export function lastOf(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1).toLowerCase();
}
