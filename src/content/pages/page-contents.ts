import {
  blocksIn,
  type Holder,
  type NewBlock,
  templateSourcesIn,
  withIds,
} from '../../core/blocks/blocks.js';
import type { PageContent, Placeholder } from '../../core/items/revisions.js';
import { moveContent } from '../../core/pages/page-definition.js';
import type { PageFields } from '../../core/pages/page-store.js';
import { moveTarget } from '../../core/publishing/moves.js';
import type { Design } from '../../core/templates/design.js';
import type { Library } from '../../core/templates/library.js';
import type { Work } from '../../core/work/work.js';
import {
  Fault,
  foldCase,
  LIMITS,
  nearestName,
  unknownPlaceholder,
  withSuggestion,
} from '../../engine/index.js';
import { isId } from '../../platform/http/fields.js';
import { inField, Problem } from '../../platform/http/problem.js';
import { giveWay, paced } from '../../platform/threads/turns.js';
import { type BlockReader, checkNewTargets, checkNoCopies } from './page-blocks.js';
import { bindLinks } from './page-links.js';
import type { ContentsInput, UpdatePage } from './page.schemas.js';

/**
 * The placeholders that a page's draft can fill: those of its layout's draft, and those still live. Editors
 * can then prepare content for a coming layout, and go on correcting the live one meanwhile.
 */
export class FillablePlaceholders {
  readonly name: string;
  readonly placeholders: readonly Placeholder[];
  readonly #byId: ReadonlyMap<string, Placeholder>;
  readonly #byKey: ReadonlyMap<string, Placeholder>;

  constructor({ drafts, live }: Design, layoutId: string) {
    const draft = drafts.layouts.get(layoutId);
    const liveOnly = (live.layouts.get(layoutId)?.placeholders ?? []).filter(
      ({ id }) => !draft?.placeholderById(id),
    );
    this.name = drafts.nameOf(layoutId);
    this.placeholders = [...(draft?.placeholders ?? []), ...liveOnly];
    this.#byId = new Map(this.placeholders.map((placeholder) => [placeholder.id, placeholder]));
    this.#byKey = new Map(this.placeholders.map((placeholder) => [placeholder.key, placeholder]));
  }

  byId(id: string): Placeholder | undefined {
    return this.#byId.get(id);
  }

  byName(name: string): Placeholder | undefined {
    return this.#byKey.get(foldCase(name));
  }
}

/** A page's contents after a change of layout, `move`, `discard` and `contents`, in that order. */
export async function changeContents(
  work: Work,
  current: Pick<PageFields, 'layoutId' | 'contents'>,
  layoutId: string,
  input: UpdatePage,
  reader: BlockReader,
): Promise<readonly PageContent[]> {
  checkPageSize(Object.values(input.contents ?? {}).map((given) => ({ blocks: toBlocks(given) })));
  const design = await work.design();
  const [before, after] = [
    new FillablePlaceholders(design, current.layoutId),
    new FillablePlaceholders(design, layoutId),
  ];
  const moves = await namedMoves(work, current.contents, input.move ?? {}, before, after);
  if (layoutId !== current.layoutId) await addNamesakes(work, moves, current.contents, before, after);

  const blocksById = new Map<string, readonly NewBlock[]>(
    moveContent(current.contents, moves).map(({ placeholderId, blocks }) => [placeholderId, blocks]),
  );
  for (const id of input.discard ?? []) {
    if (after.byId(id) === undefined && blocksById.delete(id)) continue;
    throw Problem.of('invalid-move', `The page has no unplaced content under the id ${id}.`, {
      field: 'discard',
    });
  }
  const gone = await gonePlaceholders(work, Object.keys(input.contents ?? {}), after);
  const read: PageContent<NewBlock>[] = [];
  for await (const [id, name, given] of paced(
    resolveNames(input.contents ?? {}, after, gone, design.drafts),
  )) {
    if (given === null) blocksById.delete(id);
    else read.push({ placeholderId: id, blocks: await reader.read(name, toBlocks(given)) });
  }
  for (const { placeholderId, blocks } of await bindLinks(work, read)) blocksById.set(placeholderId, blocks);

  const contents = Array.from(blocksById, ([placeholderId, blocks]) => ({ placeholderId, blocks }));
  contents.sort((a, b) => (a.placeholderId < b.placeholderId ? -1 : 1));
  const start = performance.now();
  checkPageSize(contents);
  checkNoCopies(work, current.contents, contents);
  await checkNewTargets(work, current.contents, contents);
  await giveWay(start);
  return withIds(contents, current.contents);
}

function toBlocks(given: ContentsInput[string]): NewBlock[] {
  return [given ?? []]
    .flat()
    .map((block) => (typeof block === 'string' ? { type: 'html', html: block } : block));
}

/** As in Web Forms, content goes with the page to a placeholder of the same name. Placed content has the first claim. */
async function addNamesakes(
  work: Work,
  moves: Map<string, string>,
  contents: readonly PageContent[],
  before: FillablePlaceholders,
  after: FillablePlaceholders,
): Promise<void> {
  const held = (await placeholdersOf(work, contents)).filter(({ id }) => !moves.has(id));
  for (const { id, key } of held) {
    const namesake = after.byName(key);
    const hasClaim =
      before.byId(id) !== undefined || held.every((other) => other.id === id || other.key !== key);
    if (namesake !== undefined && hasClaim) moves.set(id, namesake.id);
  }
}

function placeholdersOf(work: Work, contents: readonly PageContent[]): Promise<Placeholder[]> {
  return work.db.placeholder.findMany({
    where: { id: { in: contents.map(({ placeholderId }) => placeholderId) } },
  });
}

/** Content sent by id is kept, unplaced, if its placeholder has gone since the sender read the page. */
async function gonePlaceholders(
  work: Work,
  keys: readonly string[],
  layout: FillablePlaceholders,
): Promise<Placeholder[]> {
  const ids = keys.filter((key) => isId(key) && layout.byId(key) === undefined);
  if (ids.length === 0) return [];
  return work.db.placeholder.findMany({ where: { id: { in: ids }, layout: { siteId: work.site.id } } });
}

function resolveNames(
  contents: ContentsInput,
  layout: FillablePlaceholders,
  gone: readonly Placeholder[],
  library: Library,
): [string, string, ContentsInput[string]][] {
  const seen = new Set<string>();
  return Object.entries(contents).map(([name, given]) =>
    inField(`contents.${name}`, () => {
      const placeholder = layout.byId(name) ?? layout.byName(name) ?? gone.find(({ id }) => id === name);
      if (placeholder === undefined) throw unknownPlaceholder(layout, name, library);
      if (seen.has(placeholder.id)) {
        throw new Fault(
          'duplicate-content',
          `"${placeholder.name}" is filled twice: names ignore letter case.`,
        );
      }
      seen.add(placeholder.id);
      return [placeholder.id, name, given];
    }),
  );
}

/** A name means the placed content of that name if there is any, and otherwise the unplaced. */
async function namedMoves(
  work: Work,
  contents: readonly PageContent[],
  move: Readonly<Record<string, string>>,
  before: FillablePlaceholders,
  after: FillablePlaceholders,
): Promise<Map<string, string>> {
  if (Object.keys(move).length === 0) return new Map();
  const held = await placeholdersOf(work, contents);
  return new Map(
    Object.entries(move).map(([from, to]) => {
      const matches = held.filter(({ id, key }) => id === from || key === foldCase(from));
      const source =
        matches.length === 1 ? matches[0] : matches.find(({ id }) => before.byId(id) !== undefined);
      if (source !== undefined) return [source.id, moveTarget(after, to).id];
      const suggestion = matches.length > 0 ? undefined : nearestName(from, held);
      const detail =
        matches.length > 0
          ? `Several layouts left content named "${from}" on this page. Give its placeholderId instead.`
          : withSuggestion(`The page has no content in "${from}".`, suggestion);
      throw Problem.of('invalid-move', detail, { field: 'move', suggestion });
    }),
  );
}

const MOST_BYTES = 5_000_000;
const MOST_BLOCKS = 10_000;

/** Run on a request before its blocks are sanitised and compiled, and on the whole page afterwards. */
export function checkPageSize(contents: readonly Holder[]): void {
  const blocks = blocksIn(contents);
  if (blocks.length > MOST_BLOCKS) throw refuse(MOST_BLOCKS, 'blocks');
  const sources = templateSourcesIn(contents).join('');
  if (sources.length > LIMITS.sourceLength)
    throw refuse(LIMITS.sourceLength, 'characters in its template blocks');
  if (sources.split('{{').length - 1 > LIMITS.tags)
    throw refuse(LIMITS.tags, '{{…}} tags in its template blocks');
  // Ids do not count, or a page that fits would stop fitting once it had them.
  const idBytes = blocks.reduce((sum, { id }) => sum + (id === undefined ? 0 : `"id":"${id}",`.length), 0);
  if (Buffer.byteLength(JSON.stringify(contents)) - idBytes > MOST_BYTES)
    throw refuse(MOST_BYTES, 'bytes of content');
}

function refuse(limit: number, unit: string): Problem {
  return Problem.of('request-too-large', `A page may hold ${limit.toLocaleString('en')} ${unit}.`, {
    field: 'contents',
  });
}
