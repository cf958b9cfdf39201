import { decodeHTMLAttribute } from 'entities';
import { foldCase } from '../../../../engine/index.js';
import { lineFinder, type Place } from '../../conversion/report.js';
import { asTitle, textOfHtml } from '../../conversion/titles.js';
import { resolvePath } from '../../reading/source-folder.js';
import type { SourceText } from '../../reading/text-reader.js';
import {
  allElements,
  allNodes,
  type CodeNode,
  type Directive,
  type ElementNode,
  idOf,
  type Markup,
  type Span,
  writtenAttributeOf,
} from './nodes.js';
import { parseMarkup } from './parse.js';

export const MARKUP_ENDING = /\.(?:aspx|master|ascx)$/i;

const SIGNS_OF_BASIC = /\bEnd[ \t]+(?:If|Sub|Function)\b|\bNext\s*%>|<%\s*If\b[^%{;]{0,500}\bThen\b/i;
const TITLE_OR_OTHER = /<!--[^]*?(?:-->|$)|<(script|svg)\b[^]*?(?:<\/\1|$)|<title\b[^<>]*>([^<]*)<\/title/gi;

export class MarkupFile {
  readonly path: string;
  readonly key: string;
  readonly text: string;
  readonly role: 'page' | 'master' | 'control';
  readonly markup: Markup;
  readonly elements: readonly ElementNode[];
  /** Page, Master or Control. */
  readonly directive: Directive | undefined;
  /** The controls whose ClientID it writes somewhere. */
  readonly namedIds: ReadonlySet<string>;
  /** Whether its code is Visual Basic. */
  readonly isBasic: boolean;
  readonly #lineOf: (offset: number) => number;
  readonly #byId = new Map<string, ElementNode>();

  constructor({ path, text }: SourceText) {
    [this.path, this.key, this.text] = [path, foldCase(path), text];
    this.role = /\.master$/i.test(path) ? 'master' : /\.ascx$/i.test(path) ? 'control' : 'page';
    this.markup = parseMarkup(text);
    this.elements = allElements(this.markup.nodes);
    this.directive = this.markup.directives.find(({ name }) =>
      ['page', 'master', 'control', 'application', ''].includes(name),
    );
    this.namedIds = new Set(
      Array.from(text.matchAll(/\b(\w+)\.ClientID\b/gi), ([, id = '']) => foldCase(id)),
    );
    const language = this.setting('language');
    this.isBasic = language === undefined ? SIGNS_OF_BASIC.test(text) : /^v/i.test(language);
    this.#lineOf = lineFinder(text);
    for (const element of this.elements.toReversed()) this.#byId.set(idOf(element), element);
  }

  /** An attribute of its own directive. */
  setting(name: string): string | undefined {
    const value = writtenAttributeOf(this.directive, name);
    return value && decodeHTMLAttribute(value);
  }

  /** Where its code-behind may be, the likeliest first. */
  get codePaths(): string[] {
    const named = ['codefile', 'codebehind', 'src'].flatMap((name) => this.setting(name) || []);
    return [...named.map((path) => resolvePath(path, this.path)), `${this.path}.cs`, `${this.path}.vb`];
  }

  /** Its server scripts, with their tags. */
  get scripts(): CodeNode[] {
    const code = [...allNodes(this.markup.nodes)].filter((node) => node.kind === 'code');
    return code.filter(({ form }) => form === 'script');
  }

  /** The text of its title element, if that holds nothing else. */
  get writtenTitle(): string | undefined {
    const children = this.elements.find(({ tag }) => tag === 'title')?.children ?? [];
    if (!children.every((child) => child.kind === 'text')) return undefined;
    return asTitle(textOfHtml(children.map(({ text }) => text).join('')));
  }

  /** The text of the title that its HTML has, whether or not that is a server element. */
  get ownTitle(): string | undefined {
    const html = Array.from(allNodes(this.markup.nodes), (node) => (node.kind === 'text' ? node.text : '<>'));
    const titles = Array.from(html.join('').matchAll(TITLE_OR_OTHER), ([, , title]) => title);
    return asTitle(textOfHtml(titles.find((title) => title !== undefined) ?? '')) ?? this.writtenTitle;
  }

  elementWithId(id: string): ElementNode | undefined {
    return id === '' ? undefined : this.#byId.get(foldCase(id));
  }

  placeOf(span: Pick<Span, 'start'> | undefined): Place & { line: number } {
    return { file: this.path, line: this.#lineOf(span?.start ?? 0) };
  }

  sourceOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }
}
