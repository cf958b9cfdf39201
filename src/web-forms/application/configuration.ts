import type { Report } from '../../conversion/report.js';
import { folderOf, isInside, resolvePath } from '../../conversion/source-folder.js';
import type { SourceText } from '../../conversion/text-reader.js';
import { foldCase } from '../../engine/index.js';
import { parseXml, select, type XmlElement } from './xml.js';

/** A web.config, or one `location` in it. */
interface Section {
  /** The folder or file that it holds for. */
  readonly path: string;
  readonly file: string;
  readonly element: XmlElement;
  /** Its file could not be read whole, and has a rule that denies. */
  readonly mayDeny: boolean;
}

/** What a site's web.config files say of each path. */
export class Configuration {
  /** The most specific first. */
  readonly #sections: readonly Section[];

  constructor(files: readonly SourceText[], report: Report) {
    this.#sections = files
      .flatMap((source) => {
        const { root, isSound } = parseXml(source, report);
        const [file, mayDeny] = [source.path, !isSound && /<deny\b|"deny"/i.test(source.text)];
        const locations = select(root, 'location').map((element) => ({
          path: resolvePath(element.attributes.get('path') ?? '', file),
          file,
          element,
          mayDeny: false,
        }));
        return [{ path: folderOf(file), file, element: root, mayDeny }, ...locations];
      })
      .sort((a, b) => b.path.length - a.path.length || b.file.length - a.file.length);
  }

  get hasRoot(): boolean {
    return this.#sections.some(({ file }) => folderOf(file) === '');
  }

  /** `element` is such as "system.web/pages". */
  setting(path: string, element: string, attribute: string): string | undefined {
    return this.elements(path, element).flatMap(({ attributes }) => attributes.get(attribute) ?? [])[0];
  }

  elements(path: string, element: string): XmlElement[] {
    return this.#sectionsFor(path).flatMap((section) => select(section.element, element));
  }

  /** Where visitors sign in, if the site has forms authentication. */
  get loginPage(): string | undefined {
    if (this.setting('', 'system.web/authentication', 'mode')?.toLowerCase() !== 'forms') return undefined;
    return resolvePath(this.setting('', 'system.web/authentication/forms', 'loginurl') ?? 'login.aspx', '');
  }

  /** The configuration file that keeps a visitor who has not signed in from this path, if any does. */
  denierOf(path: string): string | undefined {
    const sections = this.#sectionsFor(path);
    const firstOf = (verdictOf: (section: Section) => boolean | undefined): Section | undefined => {
      const deciding = sections.find((section) => verdictOf(section) !== undefined);
      return deciding !== undefined && verdictOf(deciding) === false ? deciding : undefined;
    };
    const isLoginPage = foldCase(path) === foldCase(this.loginPage ?? '/');
    return ((isLoginPage ? undefined : firstOf(aspNetAllows)) ?? firstOf(iisAllows))?.file;
  }

  /** With friendly URLs, a location names a page without its ending. */
  #sectionsFor(path: string): Section[] {
    const names = [foldCase(path), foldCase(path).replace(/\.aspx$/, '')];
    return this.#sections.filter(
      (section) => isInside(path, section.path) || names.includes(foldCase(section.path)),
    );
  }
}

function concernsAnonymous({ attributes }: XmlElement): boolean {
  return /[*?]/.test(attributes.get('users') ?? '') && /\bGET\b|\*|^$/i.test(attributes.get('verbs') ?? '');
}

/** The first rule that fits decides. Rules that are kept in another file are taken to deny. */
function aspNetAllows({ element, mayDeny }: Section): boolean | undefined {
  const lists = select(element, 'system.web/authorization');
  if (mayDeny || lists.some(({ attributes }) => attributes.has('configsource'))) return false;
  const rule = lists.flatMap(({ children }) => children).find(concernsAnonymous);
  return rule && rule.name === 'allow';
}

/** Here any rule that denies wins, and removing the inherited rule for everyone denies too. */
function iisAllows({ element }: Section): boolean | undefined {
  const rules = select(element, 'system.webserver/security/authorization').flatMap(
    ({ children }) => children,
  );
  const types = rules
    .filter((rule) => rule.name === 'add' && concernsAnonymous(rule))
    .map(({ attributes }) => attributes.get('accesstype')?.toLowerCase());
  if (types.length > 0) return !types.includes('deny');
  return rules.some((rule) => rule.name === 'clear' || (rule.name === 'remove' && concernsAnonymous(rule)))
    ? false
    : undefined;
}
