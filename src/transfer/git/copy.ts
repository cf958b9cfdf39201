/** Copies pages from one site to another: a push whose files are the source's live items. */
import { reportImpact } from './folder/dry-run.js';
import { type Conflict, Conflicts } from './folder/errors.js';
import { pathOf } from './folder/file-names.js';
import type { Pushed, PushOptions } from './folder/push.js';
import { explainFailure } from './folder/refusals.js';
import type { Server } from './folder/server.js';
import { digestOf, itemKey, type Named, PORTABLE } from './server/content.js';
import { type Change, COPY, type Listing, NO_RESULT, type SiteItem } from './server/push.schemas.js';

export interface CopyOptions extends Omit<PushOptions, 'moves'> {
  readonly below?: boolean | undefined;
  /** Leaves the release waiting. */
  readonly draft?: boolean | undefined;
  /** Replaces pages that the target has changed. */
  readonly overwrite?: boolean | undefined;
  /** Replaces what the pages need, where the target's differs. */
  readonly overwriteDesign?: boolean | undefined;
}

const NO_FILES = { files: new Map() };

/** Throws `Conflicts` if it would replace the target's own work, and `BrokenFiles` if the target refuses it. */
export async function copyPages(
  source: Server,
  target: Server,
  pages: string[],
  options: CopyOptions = {},
): Promise<Pushed> {
  const { below = false, dryRun = false, draft = false, allowUnplaced = false, name, overtake } = options;
  const { items, needs, translations } = await source.list({ pages, below });
  const offered = items
    .filter(({ live }) => live !== null)
    .sort((one, other) => (pathOf(one) < pathOf(other) ? -1 : 1));
  const known = new Map((await target.list({ names: offered })).items.map((item) => [itemKey(item), item]));
  const [files, conflicts] = [new Map<SiteItem, 'add' | 'update' | 'keep'>(), [] as Conflict[]];
  const contents = new Map<SiteItem, Change['content']>();

  await source.forEach(offered, async (item) => {
    const theirs = known.get(itemKey(item));
    if (isCopyOf(item.live?.digest, theirs?.live?.digest, theirs)) return;
    const isPage = item.type === 'page';
    const mayReplace = (isPage ? options.overwrite : options.overwriteDesign) === true;
    const isBackground = PORTABLE.get(item.type)?.background !== undefined;
    if (!isPage && !isBackground && !mayReplace && theirs?.live) return void files.set(item, 'keep');
    const content = await contentFor(item, theirs, { source, target, needs });
    if (content === undefined) return;
    const conflict =
      mayReplace || theirs === undefined ? undefined : conflictOf(theirs, digestOf(item.type, content));
    if (conflict !== undefined) conflicts.push(conflict);
    files.set(item, theirs?.live ? 'update' : 'add');
    contents.set(item, content);
  });
  if (conflicts.length > 0) throw new Conflicts(conflicts);

  const changes = offered.flatMap((item) => {
    const [content, theirs] = [contents.get(item), known.get(itemKey(item))];
    return content
      ? {
          type: item.type,
          name: theirs?.item ? theirs.name : item.name,
          item: theirs?.item ?? undefined,
          content,
        }
      : [];
  });
  const digests = new Map(offered.map((item) => [itemKey(item), item.live?.digest ?? '']));
  const bytesOf = (item: Named): Promise<Buffer> => source.bytes(item, digests.get(itemKey(item)) ?? '');
  const mode = dryRun ? 'dry-run' : draft ? 'prepare' : 'publish';
  const push = { mode, folder: COPY, name, changes, translations, allowUnplaced, overtake } as const;
  const result =
    changes.length === 0
      ? NO_RESULT
      : await target.push({ ...push, matches: [] }, bytesOf).catch((error: unknown) => {
          throw explainFailure(error, NO_FILES);
        });
  return {
    files: offered.flatMap((item) => {
      const action = files.get(item);
      return action === undefined ? [] : { file: pathOf(item), action };
    }),
    moved: [],
    release: result.release,
    impact: dryRun ? await reportImpact(result, NO_FILES, target, allowUnplaced) : null,
    warnings: result.warnings,
  };
}

/** The target's version is the source's, or is what the target made of it. */
function isCopyOf(sent: string | undefined, digest: string | undefined, item: SiteItem | undefined): boolean {
  return (
    sent === digest ||
    [item?.pushed, item?.pushedDraft].some((push) => push?.sent === sent && push?.digest === digest)
  );
}

/** Of strings and settings, the target gets only what it lacks. Undefined if that is nothing. */
async function contentFor(
  item: SiteItem,
  theirs: SiteItem | undefined,
  { source, target, needs }: { source: Server; target: Server; needs: Listing['needs'] },
): Promise<NonNullable<Change['content']> | undefined> {
  const { content } = await source.content(item, item.live?.digest ?? '');
  const portable = PORTABLE.get(item.type);
  if (portable?.background === undefined) return content;
  const own = theirs?.live
    ? (await target.content(theirs, theirs.live.digest)).content
    : portable.schema.parse({});
  const filled = portable.background.fill(own, content, needs);
  return digestOf(item.type, filled) === digestOf(item.type, own) ? undefined : filled;
}

/** What the target has of its own: a draft, or for a page any change since the last copy but the rollback of that. */
function conflictOf(theirs: SiteItem, sent: string): Conflict | undefined {
  const { type, live, draft, changed, pushed, pushedDraft } = theirs;
  const copied = [pushed, pushedDraft].flatMap((push) => (push?.folder === COPY ? push.digest : []));
  const file = pathOf(theirs);
  if (draft !== null && !copied.includes(draft.digest) && draft.digest !== sent)
    return { file, change: 'draft', by: draft.by, at: draft.at };
  const isUntouched = live === null ? !pushed || changed?.isRollback === true : copied.includes(live.digest);
  if (type !== 'page' || isUntouched) return undefined;
  return {
    file,
    change: live === null ? 'removed' : 'published',
    by: changed?.by ?? null,
    at: changed?.at ?? null,
  };
}
