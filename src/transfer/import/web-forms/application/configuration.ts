import { posix } from 'node:path';
import { CLUTTER, PACKAGES } from '../../../../core/site/file-kinds.js';
import { foldCase } from '../../../../engine/index.js';
import type { Conversion } from '../../conversion/plan.js';
import type { Privacy } from '../../conversion/report.js';
import { folderOf, isInside, resolvePath } from '../../reading/source-folder.js';
import { TextReader } from '../../reading/text-reader.js';
import { parseXml, select, UNREAD_XML, type XmlElement } from './xml.js';

const CONFIG = /(?:^|\/)web\.config$/i;

/** A web.config, or one `location` in it. */
interface Section {
  /** The folder or file that it holds for, from the top of the archive. */
  readonly path: string;
  /** From the site's root. */
  readonly file: string;
  readonly element: XmlElement;
  /** Its file could not be read whole, and may have a rule that denies. */
  readonly mayDeny: boolean;
}

/** What a site's web.config files say of each path. Of those above its root, only the rules of access count. */
export class Configuration {
  private constructor(
    private readonly root: string,
    /** The most specific first. */
    private readonly sections: readonly Section[],
  ) {}

  static async read({ archive, root, reader }: Conversion): Promise<Configuration> {
    const sections: Section[] = [];
    const paths = [...archive.files.map(({ path }) => path), ...archive.refused]
      .filter((path) => CONFIG.test(path) && (isInside(path, root) || isInside(`${root}/`, folderOf(path))))
      .sort((a, b) => b.length - a.length);
    for (const path of paths) {
      const isOwn = isInside(path, root);
      const file = posix.relative(`/${foldCase(root)}`, `/${foldCase(path)}`);
      const name = isOwn ? path.split('/').slice(-file.split('/').length).join('/') : file;
      if (CLUTTER.test(name.replaceAll('../', '')) || PACKAGES.test(name)) continue;
      const source = archive.get(path);
      const ownReader = isOwn ? reader : new TextReader();
      const [read] = await ownReader.readAll(source === undefined ? [] : [{ ...source, path: name }]);
      const { root: element, isSound } = read ? parseXml(read, ownReader.report) : UNREAD_XML;
      const mayDeny = !isSound && (read === undefined || /<deny\b|"deny"/i.test(read.text));
      sections.push({ path: folderOf(path), file: name, element, mayDeny });
      for (const location of select(element, 'location')) {
        const named = location.attributes.get('path')?.replace(/^~?[/\\]/, '') ?? '';
        sections.push({ path: resolvePath(named, path), file: name, element: location, mayDeny: false });
      }
    }
    sections.sort((a, b) => b.path.length - a.path.length);
    return new Configuration(root, sections);
  }

  get hasRoot(): boolean {
    return this.sections.some(({ file }) => folderOf(file) === '');
  }

  /** `element` is such as "system.web/pages". */
  setting(path: string, element: string, attribute: string): string | undefined {
    return this.elements(path, element).flatMap(({ attributes }) => attributes.get(attribute) ?? [])[0];
  }

  elements(path: string, element: string): XmlElement[] {
    return this.#sectionsFor(path).flatMap((section) =>
      section.file.startsWith('../') ? [] : select(section.element, element),
    );
  }

  /** Where visitors sign in, if the site has forms authentication. */
  get loginPage(): string | undefined {
    if (this.setting('', 'system.web/authentication', 'mode')?.toLowerCase() !== 'forms') return undefined;
    return resolvePath(this.setting('', 'system.web/authentication/forms', 'loginurl') ?? 'login.aspx', '');
  }

  /** What keeps a visitor who has not signed in from this path, if any configuration file does. */
  privacyOf(path: string): Privacy | undefined {
    const sections = this.#sectionsFor(path);
    const firstOf = (verdictOf: (section: Section) => boolean | undefined): Section | undefined => {
      const deciding = sections.find((section) => verdictOf(section) !== undefined);
      return deciding !== undefined && verdictOf(deciding) === false ? deciding : undefined;
    };
    const isLoginPage = foldCase(path) === foldCase(this.loginPage ?? '/');
    const hider = sections.find((section) => hides(section, path));
    const denier = (isLoginPage ? undefined : firstOf(aspNetAllows)) ?? firstOf(iisAllows) ?? hider;
    return denier && { place: { file: denier.file }, finding: 'denies it to a new visitor', isCertain: true };
  }

  /** With friendly URLs, a location names a page without its ending. */
  #sectionsFor(fromRoot: string): Section[] {
    const path = posix.join('/', this.root, fromRoot).slice(1);
    const names = [foldCase(path), foldCase(path).replace(/\.aspx$/, '')];
    return this.sections.filter(
      (section) => isInside(path, section.path) || names.includes(foldCase(section.path)),
    );
  }
}

function hides({ element }: Section, path: string): boolean {
  const segments = foldCase(path).split('/');
  const hidden = select(element, 'system.webserver/security/requestfiltering/hiddensegments/add');
  return hidden.some(({ attributes }) => segments.includes(foldCase(attributes.get('segment') ?? '/')));
}

function concernsAnonymous({ attributes }: XmlElement): boolean {
  return /[*?]/.test(attributes.get('users') ?? '') && /\bGET\b|\*|^$/i.test(attributes.get('verbs') ?? '');
}

/** The first rule that fits decides. Rules that are kept in another file are taken to deny. */
function aspNetAllows({ element, mayDeny }: Section): boolean | undefined {
  const lists = select(element, 'system.web/authorization');
  if (mayDeny || lists.some(({ attributes }) => attributes.has('configsource'))) return false;
  const rule = select(element, 'system.web/authorization/*').find(concernsAnonymous);
  return rule && rule.name === 'allow';
}

/** Here any rule that denies wins, and removing the inherited rule for everyone denies too. */
function iisAllows({ element }: Section): boolean | undefined {
  const rules = select(element, 'system.webserver/security/authorization/*');
  const types = rules
    .filter((rule) => rule.name === 'add' && concernsAnonymous(rule))
    .map(({ attributes }) => attributes.get('accesstype')?.toLowerCase());
  if (types.length > 0) return !types.includes('deny');
  return rules.some((rule) => rule.name === 'clear' || (rule.name === 'remove' && concernsAnonymous(rule)))
    ? false
    : undefined;
}
