/** A site's code, read once for all of its pages: the class behind each file, and the code in its markup. */
import { posix } from 'node:path';
import { isSitesOwn } from '../../../../core/site/file-kinds.js';
import { foldCase } from '../../../../engine/index.js';
import { paced } from '../../../../platform/threads/turns.js';
import type { Conversion } from '../../conversion/plan.js';
import { resolvePath } from '../../reading/source-folder.js';
import type { SourceText } from '../../reading/text-reader.js';
import type { Configuration } from '../application/configuration.js';
import { MarkupFile } from '../syntax/markup-file.js';
import {
  allNodes,
  type CodeNode,
  isInert,
  isStatement,
  type MarkupNode,
  writtenAttributeOf,
} from '../syntax/nodes.js';
import { readSharpBlock } from './c-sharp.js';
import { Class, Classes, readClasses } from './classes.js';
import { isSignInPage } from './refusals.js';
import type { Block, ClassPart, CodeFile } from './syntax.js';
import { Cursor, type Token, tokenise } from './tokens.js';
import { readBasicBlock } from './visual-basic.js';
import { getOrSet } from '../../conversion/lists.js';
import { type CodeBehind, readCodeBehind } from '../application/code-behind.js';

/** A designer's file only declares controls, and must not pass for a class whose real source is missing. */
const CODE = /(?<!\.designer)\.(?:cs|vb)$/i;
const SCRIPT = /^(<script\b[^>]*>)([^]*?)(?:<\/script\s*>)?$/i;
const SIGN_IN_MARKUP = /<asp:login|=\s*["']?password\b|\b(?:log|sign)[ _-]?(?:out|off)\b/i;

export class SiteCode {
  readonly classes: Classes;
  /** Whether anything in the markup or the configuration lets a visitor sign in. */
  readonly hasSignIn: boolean;
  readonly #generated = new Map<MarkupFile, Class>();
  readonly #behind = new Map<MarkupFile, CodeBehind>();
  readonly #blocks = new Map<readonly MarkupNode[], Block>();

  private constructor(
    private readonly configuration: Configuration,
    /** By the case-folded path from the site's root, as are the includes. */
    private readonly sources: ReadonlyMap<string, SourceText>,
    private readonly includes: ReadonlyMap<string, MarkupFile>,
    readonly globalAsax: MarkupFile | undefined,
    files: readonly MarkupFile[],
  ) {
    this.classes = new Classes(new Set(files.flatMap((file) => this.#sourceBehind(file) ?? [])));
    const signsIn = (file: MarkupFile): boolean =>
      isSignInPage(file.path) ||
      SIGN_IN_MARKUP.test(file.markup.nodes.map((node) => file.sourceOf(node)).join(''));
    this.hasSignIn = configuration.loginPage !== undefined || files.some(signsIn);
  }

  /** Projects beside the site's folder are read too, since base classes are often there. */
  static async read(
    { archive, folder, root, reader, report }: Conversion,
    configuration: Configuration,
    files: readonly MarkupFile[],
  ): Promise<SiteCode> {
    // What cannot be read here is reported with each page that needs it.
    const quiet = reader.aside();
    const fromRoot = (path: string): string =>
      foldCase(path).startsWith(`${foldCase(root)}/`)
        ? path.slice(root.length + 1)
        : posix.relative(`/${root}`, `/${path}`);
    const code = archive.matching(CODE).filter(isSitesOwn);
    const texts = await quiet.readAll(code.map((file) => ({ ...file, path: fromRoot(file.path) })));
    // A page's title may come from its code-behind.
    const behind = new Set(files.flatMap(({ codePaths }) => codePaths.map(foldCase)));
    for (const problem of quiet.report.list())
      if (problem.code === 'guessed-encoding' && behind.has(foldCase(problem.file)))
        report.warn(problem.code, problem, problem.message);

    const includes = new Map<string, MarkupFile>();
    const readMarkup = async (path: string): Promise<MarkupFile[]> =>
      (await quiet.readAll([folder.get(path) ?? []].flat())).map((text) => new MarkupFile(text));
    const [globalAsax] = await readMarkup('Global.asax');
    const waiting = [...files];
    for (const file of waiting)
      for (const path of [...allNodes(file.markup.nodes)].flatMap((node) => includedPath(node, file) ?? []))
        for (const included of includes.has(foldCase(path)) ? [] : await readMarkup(path)) {
          includes.set(included.key, included);
          waiting.push(included);
        }

    const sources = new Map(texts.map((text) => [foldCase(text.path), text]));
    const site = new SiteCode(configuration, sources, includes, globalAsax, files);
    for await (const text of paced(texts)) site.classes.add(text);
    return site;
  }

  behind(file: MarkupFile): CodeBehind {
    return getOrSet(this.#behind, file, () => readCodeBehind(file, this.#sourceBehind(file)?.text));
  }

  #sourceBehind(file: MarkupFile): SourceText | undefined {
    return file.codePaths.flatMap((path) => this.sources.get(foldCase(path)) ?? [])[0];
  }

  includedBy(node: MarkupNode, file: MarkupFile): MarkupFile | undefined {
    return this.includes.get(foldCase(includedPath(node, file) ?? ''));
  }

  /** The class that ASP.NET makes of a file: its server scripts, on top of the class that it inherits. */
  classOf(file: MarkupFile): Class {
    return getOrSet(this.#generated, file, () => this.#generate(file));
  }

  /** What stands for a file's own code, or for that of a file which it includes. */
  partOf(file: MarkupFile, isBasic: boolean): ClassPart {
    const own = file.markup.directives.filter(({ name }) => name === 'import');
    const configured = this.configuration.elements(file.path, 'system.web/pages/namespaces/add');
    const imports = [
      ...own.map((directive) => writtenAttributeOf(directive, 'namespace')),
      ...configured.map(({ attributes }) => attributes.get('namespace')),
    ].flatMap((name) => name?.toLowerCase() ?? []);
    const code: CodeFile = { path: file.path, isBasic, imports, placeOf: (start) => file.placeOf({ start }) };
    const [name, at] = [`asp.${file.key.replace(/[./]/g, '_')}`, file.directive?.start ?? 0];
    return { name, bases: [], members: [], file: code, modifiers: [], attributes: [], at };
  }

  /** Siblings as the statements that render them. */
  blockOf(siblings: readonly MarkupNode[], file: MarkupFile, isBasic: boolean): Block {
    const tokensOf = (node: MarkupNode): Token[] => {
      const { start: at } = node;
      if (isInert(node)) return [];
      const own: Token[] = isStatement(node)
        ? tokenise(node.code, isBasic, file.text.indexOf(node.code, at))
        : [{ kind: 'markup', text: '', at, node }];
      return isBasic ? [...own, { kind: 'sign', text: '\n', at }] : own;
    };
    return getOrSet(this.#blocks, siblings, () => readBlock(siblings.flatMap(tokensOf), isBasic));
  }

  /** A method's body that returns an expression of the markup. */
  expressionOf({ code }: CodeNode, at: number, isBasic: boolean): Block {
    const tokens = tokenise(`return ${code}`, isBasic).map((token) => ({ ...token, at }));
    return readBlock(tokens, isBasic);
  }

  #generate(file: MarkupFile): Class {
    const source = this.#sourceBehind(file);
    const isBasic =
      file.setting('language') === undefined && source?.text ? /\.vb$/i.test(source.path) : file.isBasic;
    const setting = { page: 'pagebasetype', control: 'usercontrolbasetype', master: '' }[file.role];
    const usual = this.configuration.setting(file.path, 'system.web/pages', setting);
    const written = file.setting('inherits') ?? (file === this.globalAsax ? undefined : usual);
    const inherits = written?.split(',', 1).join('').trim();
    const parts = this.#withIncludes(file).map((one) => this.#scriptsOf(one, isBasic));
    if (inherits) parts[0]?.bases.push(inherits);
    const behind = source && this.classes.inFile(source, inherits ?? '');
    return new Class(parts, behind ?? (inherits ? this.classes.named(inherits, parts[0]) : undefined));
  }

  #withIncludes(file: MarkupFile): MarkupFile[] {
    const all = new Set([file]);
    for (const one of all)
      for (const node of allNodes(one.markup.nodes)) all.add(this.includedBy(node, one) ?? one);
    return [...all];
  }

  #scriptsOf(file: MarkupFile, isBasic: boolean): ClassPart {
    const part = this.partOf(file, isBasic);
    for (const node of file.scripts) {
      const [, tag = '', inside = ''] = SCRIPT.exec(node.code) ?? [];
      const src = /\bsrc\s*=\s*["']([^"']*)/i.exec(tag)?.[1] ?? '/';
      const external = this.sources.get(foldCase(resolvePath(src, file.path)));
      const tokens = external
        ? tokenise(external.text, isBasic).map((token) => ({ ...token, at: node.start }))
        : tokenise(inside, isBasic, node.start + tag.length);
      readClasses(tokens, part.file, part);
    }
    return part;
  }
}

function readBlock(tokens: readonly Token[], isBasic: boolean): Block {
  return (isBasic ? readBasicBlock : readSharpBlock)(new Cursor(tokens, isBasic));
}

function includedPath(node: MarkupNode, file: MarkupFile): string | undefined {
  const written =
    node.kind === 'code' && node.form === 'include' ? /=\s*["']?([^"'>]*)/.exec(node.code)?.[1] : undefined;
  return written && resolvePath(written, file.path);
}
