import { pathKeyOf } from '../../../core/site/paths.js';
import { resolveReference } from '../../../core/site/url-finder.js';
import { foldCase } from '../../../engine/index.js';
import { Locale } from '../../../platform/http/fields.js';
import { toBlocks, toTemplateBlocks } from '../conversion/blocks.js';
import type { PlannedMenuItem, PlannedPage } from '../conversion/plan.js';
import { reasonFor, reportPrivatePage } from '../conversion/report.js';
import { asTitle, textOfHtml, titleFromHeading, titleFromName } from '../conversion/titles.js';
import type { Application } from './application/application.js';
import { literalGivenTo } from './application/code-behind.js';
import { masterFileOf } from './application/page-settings.js';
import { type Contents, convertContents, type Master, withoutContents } from './contents.js';
import type { Naming } from './markup/naming.js';
import type { Surroundings } from './markup/scope.js';
import { divide } from './standalone.js';
import type { MarkupFile } from './syntax/markup-file.js';
import type { Templates } from './templates.js';

const LONGEST_META = 2_000;

/** Converts pages. One that has an error of its own, or that visitors had to sign in for, is held back. */
export class Pages {
  readonly #application: Application;
  /** By path key. */
  readonly #siteMapNodes = new Map<string, PlannedMenuItem>();

  constructor(private readonly templates: Templates) {
    this.#application = templates.application;
    const items = this.#application.menus.flatMap((menu) => menu.items);
    for (const item of items) items.push(...item.children);
    for (const item of items.reverse())
      this.#siteMapNodes.set(resolveReference(item.url ?? '', '/')?.key ?? '', item);
  }

  convert(file: MarkupFile): PlannedPage | undefined {
    const { conversion, configuration, guards } = this.#application;
    const { report } = conversion;
    const [path, named] = [conversion.pathFor(file.path), masterFileOf(this.#application, file)];
    if (path === undefined) return undefined;
    const master = named === undefined ? undefined : this.templates.masterAt(named, file);
    const privacy = configuration.privacyOf(file.path) ?? guards.of(file);
    if (named !== undefined && master?.isSound !== true && !report.hasErrorIn(file.path))
      report.warn(
        'master-has-errors',
        file.placeOf(file.directive),
        `It is ${master === undefined ? 'left out' : 'not published'} until the errors in its master ${named} are corrected.`,
      );
    if (named !== undefined && master === undefined) return undefined;

    const page = this.templates.attempt(file, path, (scope): PlannedPage => {
      const { layout, contents } = this.#contentsOf(scope, master);
      const hasError = scope.report.hasErrors || !layout.isSound;
      const planned: PlannedPage = {
        key: file.key,
        file: file.path,
        path,
        ...this.#describe(file, path, layout, contents),
        layout: layout.name,
        options: {
          ...(scope.theme !== undefined &&
            scope.theme.skins.stylesheets.length > 0 && { theme: scope.theme.skins.name }),
          ...(scope.naming.around.pageMode === 'static' && { clientIdMode: 'static' }),
        },
        contents: blocksOf(contents),
        heldBack: privacy !== undefined ? 'private' : hasError ? 'error' : undefined,
        reason: privacy && reasonFor(privacy),
      };
      this.templates.trials.tryPage(planned);
      return planned;
    });
    if (page !== undefined && privacy !== undefined) reportPrivatePage(report, file.path, privacy);
    return page;
  }

  #contentsOf(scope: Surroundings, master: Master | undefined): { layout: Master; contents: Contents } {
    const nodes = scope.file.markup.nodes;
    const { pageMode } = scope.naming.around;
    const adapt = (naming: Naming): Naming => naming.with({ pageMode, masters: master?.depth ?? 0 });
    if (master !== undefined)
      return { layout: master, contents: convertContents(scope, nodes, master, adapt) };
    const { frame, contents } = divide(withoutContents(scope, nodes));
    const layout = this.templates.frame(scope, frame);
    return { layout, contents: convertContents(scope, contents, layout, adapt) };
  }

  /** A text of the directive. Of its code blocks, only a resource gives one. */
  #textOf(file: MarkupFile, name: string): string | undefined {
    const written = file.setting(name);
    if (written?.includes('<%') !== true) return written;
    const [, set = '', key = ''] = /^<%\$\s*Resources\s*:\s*(?:(\w+)\s*,\s*)?([\w.]+)/i.exec(written) ?? [];
    return this.#application.resources.find(set || file.path, key)?.text;
  }

  #describe(
    file: MarkupFile,
    path: string,
    layout: Master,
    { filled }: Contents,
  ): Pick<PlannedPage, 'title' | 'description' | 'fields' | 'locale'> {
    const application = this.#application;
    const node = this.#siteMapNodes.get(pathKeyOf(path));
    const htmlIn = (place: string): string =>
      [...filled]
        .flatMap(([placeholder, out]) => (placeholder.place === place ? out.parts : []))
        .map(({ text, isBound }) => (isBound ? '' : text))
        .join('');
    const resourceKey = `${file.setting('meta:resourcekey') ?? ''}.Title`;
    const [given, { ownTitle }] = [this.#textOf(file, 'title'), file];
    // A plain head ignored the directive, and an empty Title blanked the master's.
    const isOwnFirst = layout.depth === 0 && !file.elements.some(({ tag }) => tag === 'head');
    const titles = [
      isOwnFirst ? ownTitle : undefined,
      literalGivenTo(String.raw`(?:Header\.)?Title`, application.code.behind(file)),
      application.resources.find(file.path, resourceKey)?.text,
      given,
      file.writtenTitle,
      textOfHtml(htmlIn('title')),
      given === undefined ? layout.title : undefined,
      ownTitle,
      node?.label,
      titleFromHeading(htmlIn('flow')),
    ];
    const culture =
      file.setting('uiculture') ??
      file.setting('culture') ??
      application.configuration.setting(file.path, 'system.web/globalization', 'uiculture');
    const { site } = application.conversion;
    const keywords = this.#textOf(file, 'metakeywords');
    const locale = Locale.safeParse(/^auto\b/i.test(culture ?? 'auto') ? '' : culture).data;
    return {
      title:
        titles.map(asTitle).find((title) => title !== undefined && !title.includes('<%')) ??
        titleFromName(file.path),
      description: (this.#textOf(file, 'metadescription') ?? node?.description ?? '')
        .slice(0, LONGEST_META)
        .toWellFormed(),
      fields: keywords ? { keywords: keywords.slice(0, LONGEST_META).toWellFormed() } : {},
      // A site in "en" needs no "en-US" beside it.
      locale:
        locale === undefined || foldCase(locale).startsWith(`${foldCase(site.defaultLocale)}-`)
          ? site.defaultLocale
          : locale,
    };
  }
}

/** Slots for what stood outside the Content controls follow the last of them. */
function blocksOf({ filled, rest }: Contents): PlannedPage['contents'] {
  return Array.from(filled, ([{ name, place }, out], index) => [
    name,
    [
      ...(place === 'other' ? toTemplateBlocks : toBlocks)(out.parts),
      ...(index === filled.size - 1 ? toTemplateBlocks(rest.parts) : []),
    ],
  ]);
}
