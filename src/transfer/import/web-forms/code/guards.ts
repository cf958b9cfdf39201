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
import {
  attributeOf,
  elementsIn,
  idOf,
  type MarkupNode,
  placeholdersIn,
  type Span,
} from '../syntax/nodes.js';
import { isSignInPage } from './refusals.js';
import { FOR_MEMBERS, type Unseen, Visit } from './visit.js';
import { getOrSet, sum } from '../../conversion/lists.js';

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

  private constructor(private readonly site: Site) {}

  static async find(site: Site): Promise<Guards> {
    const guards = new Guards(site);
    const files = [...site.files.values()];
    const others: Visit[] = [];
    for await (const page of paced(files.filter(({ role }) => role === 'page'))) {
      const visit = new Visit(site, page.path).run(page, masterFileOf(site, page));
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
      if (!guards.#hidden.has(file)) guards.#hide(rest(new Visit(site, file.path).run(file).unseen));
    return guards;
  }

  of(page: MarkupFile): Privacy | undefined {
    return this.#guards.get(page);
  }

  /** Global.asax or a module may have kept visitors from a plain file too. */
  guardsFile(path: string): boolean {
    // Such rules go by folder and ending, and a site may have thousands of files.
    const kind = foldCase(`${folderOf(path)}/${posix.extname(path)}`);
    const isGuarded = (): boolean => this.#judge(new Visit(this.site, path).run().guard, '') !== undefined;
    return getOrSet(this.#files, kind, isGuarded);
  }

  /** It goes by place, since the converters cut and copy nodes. */
  hides(file: MarkupFile, { start, end }: Span): boolean {
    for (const node of end > start ? (this.#hidden.get(file) ?? []) : [])
      if (node.start <= start && end <= node.end) return true;
    return false;
  }

  /** The markup of a public file that only signed-in visitors may have seen. */
  membersMarkupOf(file: MarkupFile): string {
    const nodes = [...(this.#hidden.get(file) ?? []), ...membersTemplatesIn(file)];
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

function membersTemplatesIn({ elements }: MarkupFile): MarkupNode[] {
  return elements.filter(({ tag }) => FOR_MEMBERS.test(tag));
}

/** A page that is held back keeps what its members saw, so that it is whole if a person publishes it. */
function forPublisher(page: MarkupFile, unseen = new Map<MarkupNode, Unseen>()): Map<MarkupNode, Unseen> {
  const isEmpty = weightOf(page.markup.nodes, unseen) === 0;
  const staysOut = (why: Unseen): boolean => why.hiddenAt === undefined && !(isEmpty && why.isForMembers);
  return new Map([...unseen].filter(([, why]) => staysOut(why)));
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
    for (const element of membersTemplatesIn(file))
      within.set(element, guardAt(file, element, { isForMembers: true }));
    const anonymous = file.elements.filter(({ tag }) => tag === 'anonymoustemplate');
    const open = placeholdersIn(anonymous).map(idOf);
    closed = new Map();
    for (const [node, guard] of within)
      for (const id of placeholdersIn([node]).map(idOf)) if (!open.includes(id)) closed.set(id, guard);
  }

  const shown = weightOf(page.markup.nodes, hidden);
  const parts = Array.from(hidden, ([node, guard]) => ({ guard, weight: hiddenWeightOf(node) }));
  const [heaviest] = parts.sort((a, b) => b.weight - a.weight);
  return sum(parts, ({ weight }) => weight) > MEMBERS_SHARE * shown ? heaviest?.guard : undefined;
}

function hiddenWeightOf(node: MarkupNode): number {
  if (node.kind !== 'element') return weightOf([node]);
  return SLIGHT_CONTROL.test(node.tag)
    ? 0
    : weightOf(WEIGHTY_CONTROL.test(node.tag) ? [node] : node.children);
}

/** Roughly how much there is to read. */
function weightOf(nodes: readonly MarkupNode[], leftOut?: ReadonlyMap<MarkupNode, unknown>): number {
  return sum(nodes, (node) => {
    if (leftOut?.has(node) === true || node.kind === 'code') return 0;
    if (node.kind === 'element') {
      if (node.tag === 'head') return 0;
      return (WEIGHTY_CONTROL.test(node.tag) ? WEIGHT_OF_CONTROL : 0) + weightOf(node.children, leftOut);
    }
    const text = textOfHtml(node.text.replace(UNREAD, '')).replace(/\s+/g, ' ').trim();
    return text.length <= LONGEST_COURTESY && COURTESY.test(text) ? 0 : text.length;
  });
}
