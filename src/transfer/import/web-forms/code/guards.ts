/** Which pages kept new visitors out by code, and which markup such a visitor did not see. */
import { posix } from 'node:path';
import { foldCase } from '../../../../engine/index.js';
import { paced } from '../../../../platform/threads/turns.js';
import type { Privacy } from '../../conversion/report.js';
import { textOfHtml } from '../../conversion/titles.js';
import { folderOf } from '../../reading/source-folder.js';
import type { Site } from '../application/application.js';
import { masterFileOf } from '../application/page-settings.js';
import type { MarkupFile } from '../syntax/markup-file.js';
import { allElements, attributeOf, elementsIn, type MarkupNode, type Span } from '../syntax/nodes.js';
import { isSignInPage } from './refusals.js';
import type { SiteCode } from './site-code.js';
import { FOR_MEMBERS, type Unseen, Visit } from './visit.js';

/** A page is for signed-in visitors if they saw this many times as much of it. With less, it only loses that part. */
const MEMBERS_SHARE = 4;
/** A control that shows data counts as this many letters. */
const WEIGHT_OF_CONTROL = 40;
const WEIGHTY_CONTROL =
  /^asp:(?:gridview|datagrid|repeater|datalist|\w+view(?<!multiview|loginview)|login|textbox|image)$|^(?!asp:)\w+:/;
const SLIGHT_CONTROL = /^(?:asp:(?:hyperlink|linkbutton|label|literal)|a|li|span|head|title)$/;
/** Greetings, and requests to sign in, are nobody's content. */
const COURTESY =
  /\b(?:hello|hi|welcome|(?:log|sign)(?:ged|ed)?[ -]?(?:in|on|out|off)|denied|permission|authori[sz]ed|members only)\b/i;
const LONGEST_COURTESY = 80;
const UNREAD = /<(script|style|title|h[1-6])\b[^]*?(?:<\/\1\s*>|$)|<!--[^]*?(?:-->|$)/gi;

export class Guards {
  readonly #guards = new Map<MarkupFile, Privacy>();
  readonly #hidden = new Map<MarkupFile, Set<MarkupNode>>();
  readonly #files = new Map<string, boolean>();

  private constructor(
    private readonly site: Site,
    private readonly code: SiteCode,
  ) {}

  static async find(site: Site, code: SiteCode): Promise<Guards> {
    const guards = new Guards(site, code);
    const files = [...site.files.values()];
    const others: Visit[] = [];
    for await (const page of paced(files.filter(({ role }) => role === 'page'))) {
      const visit = new Visit(site, code, page.path).run(page, masterFileOf(site, page));
      const guard = guards.#judge(visit.guard, page.path, () => hidingOf(visit, page));
      if (guard !== undefined) guards.#guards.set(page, guard);
      if (guard === undefined && site.configuration.privacyOf(page.path) === undefined)
        guards.#hide(visit.unseen);
      else {
        guards.#hide([[page, forPublisher(page, visit.unseen.get(page))]]);
        others.push(visit);
      }
    }
    // A master or a user control shows what it showed on every public page. One that is on none is judged by itself.
    const rest = (unseen: Visit['unseen']): Visit['unseen'] =>
      new Map([...unseen].filter(([file]) => !guards.#hidden.has(file)));
    for (const visit of others) guards.#hide(rest(visit.unseen));
    for await (const file of paced(files))
      if (!guards.#hidden.has(file)) guards.#hide(rest(new Visit(site, code, file.path).run(file).unseen));
    return guards;
  }

  of(page: MarkupFile): Privacy | undefined {
    return this.#guards.get(page);
  }

  /** Global.asax or a module may have kept visitors from a plain file too. */
  guardsFile(path: string): boolean {
    // Such rules go by folder and ending, and a site may have thousands of files.
    const kind = foldCase(`${folderOf(path)}/${posix.extname(path)}`);
    const isGuarded =
      this.#files.get(kind) ??
      this.#judge(new Visit(this.site, this.code, path).run().guard, '') !== undefined;
    this.#files.set(kind, isGuarded);
    return isGuarded;
  }

  /** It goes by place, since the converters cut and copy nodes. */
  hides(file: MarkupFile, { start, end }: Span): boolean {
    for (const node of end > start ? (this.#hidden.get(file) ?? []) : [])
      if (node.start <= start && end <= node.end) return true;
    return false;
  }

  /** The markup of a public file that only signed-in visitors may have seen. */
  membersMarkupOf(file: MarkupFile): string {
    const nodes = [
      ...(this.#hidden.get(file) ?? []),
      ...file.elements.filter(({ tag }) => FOR_MEMBERS.test(tag)),
    ];
    return nodes.map((node) => file.sourceOf(node)).join('\n');
  }

  #judge(
    found: Privacy | undefined,
    path: string,
    byHiding?: () => Privacy | undefined,
  ): Privacy | undefined {
    const { configuration, conversion } = this.site;
    const isSignIn = isSignInPage(path) || foldCase(path) === foldCase(configuration.loginPage ?? '/');
    const counts = (guard: Privacy | undefined): boolean =>
      guard !== undefined && (guard.isCertain || !(isSignIn || conversion.assumesPublic));
    const hiding = found?.isCertain === true || isSignIn ? undefined : byHiding?.();
    return [hiding, found].filter(counts).sort((a, b) => Number(b?.isCertain) - Number(a?.isCertain))[0];
  }

  #hide(unseen: Iterable<readonly [MarkupFile, ReadonlyMap<MarkupNode, Unseen>]>): void {
    for (const [file, nodes] of unseen)
      this.#hidden.set(file, new Set([...(this.#hidden.get(file) ?? []), ...nodes.keys()]));
  }
}

/** A page that is held back keeps what its members saw, so that it is whole if a person publishes it. */
function forPublisher(
  page: MarkupFile,
  unseen: ReadonlyMap<MarkupNode, Unseen> = new Map(),
): Map<MarkupNode, Unseen> {
  const isEmpty = weightOf(page.markup.nodes, (node) => unseen.has(node)) === 0;
  return new Map(
    [...unseen].filter(
      ([, { hiddenAt, isForMembers }]) => hiddenAt === undefined && !(isEmpty && isForMembers),
    ),
  );
}

/** A guard that answers every visitor, and leaves out the page's content. */
function hidingOf({ unseen }: Visit, page: MarkupFile): Privacy | undefined {
  const hidden = new Map<MarkupNode, Privacy>();
  const guardAt = (file: MarkupFile, node: MarkupNode, { hiddenAt, isForMembers }: Unseen): Privacy => ({
    place: hiddenAt ?? file.placeOf(node),
    finding: isForMembers
      ? 'hides the content from a new visitor'
      : 'shows the content only after a test whose outcome cannot be told',
    isCertain: isForMembers,
  });
  for (const [node, why] of unseen.get(page) ?? [])
    if (why.isForMembers) hidden.set(node, guardAt(page, node, why));

  // From the outermost master in, a hidden placeholder hides what fills it.
  let closed = new Map<string, Privacy>();
  for (const file of [...[...unseen.keys()].filter(({ role }) => role === 'master').reverse(), page]) {
    const within = new Map<MarkupNode, Privacy>();
    for (const content of elementsIn(file.markup.nodes)) {
      const guard = closed.get(foldCase(attributeOf(content, 'contentplaceholderid') ?? ' '));
      if (guard !== undefined) (file === page ? hidden : within).set(content, guard);
    }
    for (const [node, why] of unseen.get(file) ?? []) within.set(node, guardAt(file, node, why));
    for (const element of file.elements.filter(({ tag }) => FOR_MEMBERS.test(tag)))
      within.set(element, guardAt(file, element, { isForMembers: true }));
    const placeholdersIn = (node: MarkupNode): string[] =>
      allElements([node]).flatMap((one) =>
        one.tag === 'asp:contentplaceholder' ? foldCase(attributeOf(one, 'id') ?? '') : [],
      );
    const open = file.elements.filter(({ tag }) => tag === 'anonymoustemplate').flatMap(placeholdersIn);
    closed = new Map(
      [...within].flatMap(([node, guard]) =>
        placeholdersIn(node)
          .filter((id) => !open.includes(id))
          .map((id) => [id, guard] as const),
      ),
    );
  }

  const shown = weightOf(page.markup.nodes, (node) => hidden.has(node));
  const [heaviest, ...others] = Array.from(hidden, ([node, guard]) => ({
    guard,
    weight:
      node.kind === 'element' && SLIGHT_CONTROL.test(node.tag)
        ? 0
        : weightOf(
            node.kind === 'element' && !WEIGHTY_CONTROL.test(node.tag) ? node.children : [node],
            () => false,
          ),
  })).sort((a, b) => b.weight - a.weight);
  const total = others.reduce((sum, { weight }) => sum + weight, heaviest?.weight ?? 0);
  return total > MEMBERS_SHARE * shown ? heaviest?.guard : undefined;
}

/** Roughly how much there is to read. */
function weightOf(nodes: readonly MarkupNode[], isLeftOut: (node: MarkupNode) => boolean): number {
  const own = (node: MarkupNode): number => {
    if (isLeftOut(node) || node.kind === 'code') return 0;
    if (node.kind === 'element') {
      if (node.tag === 'head') return 0;
      return (WEIGHTY_CONTROL.test(node.tag) ? WEIGHT_OF_CONTROL : 0) + weightOf(node.children, isLeftOut);
    }
    const text = textOfHtml(node.text.replace(UNREAD, '')).replace(/\s+/g, ' ').trim();
    return text.length <= LONGEST_COURTESY && COURTESY.test(text) ? 0 : text.length;
  };
  return nodes.reduce((sum, node) => sum + own(node), 0);
}
