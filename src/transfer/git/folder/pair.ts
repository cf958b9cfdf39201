import { hasSource, isPlainFile, itemKey, type Named } from '../server/content.js';
import type { LastPush, SiteItem, Version } from '../server/push.schemas.js';
import type { Conflict } from './errors.js';
import { pathOf } from './file-names.js';
import { digestOfBytes, type Folder, type LocalFile } from './folder.js';
import { committedVersions, readHead } from './git.js';
import { Lineage } from './lineage.js';
import type { Server } from './server.js';

/** The digest of what is not there. */
export const NONE = 'none';

/** What the pairs of one folder and one site share. */
interface Setting {
  readonly folder: Folder;
  readonly siteId: string;
  readonly lineage: Lineage;
}

/**
 * A file and the item of its name, either of which may be missing, and the rules for who has changed what.
 *
 * The lock alone cannot tell, since CI pushes without committing it. So the server also remembers the last push of
 * each name, and the folder's lineage says whether it builds on that.
 */
export class Pair implements Named {
  readonly type: Named['type'];
  /** As the server spells it, if it has the item. */
  readonly name: string;
  readonly path: string;
  readonly local: string;
  readonly live: string;

  constructor(
    private readonly setting: Setting,
    item: Named,
    readonly file: LocalFile | undefined,
    readonly remote: SiteItem | undefined,
  ) {
    this.type = item.type;
    this.name = remote?.item ? remote.name : item.name;
    this.path = file?.path ?? pathOf(this);
    const generated = [remote?.live, remote?.draft].find(
      (version) => version && version.blankDigest === file?.digest,
    );
    // The server may have cleaned an image, or completed a form, when this very file was pushed.
    const pushes = [
      remote?.pushed,
      remote?.pushedDraft?.digest === remote?.draft?.digest && remote?.pushedDraft,
    ];
    const stored = pushes.find((push) => push && push.sent === file?.digest) || undefined;
    this.local = generated?.digest ?? stored?.digest ?? file?.digest ?? NONE;
    this.live = remote?.live?.digest ?? NONE;
  }

  get draft(): Version | undefined {
    return this.remote?.draft ?? undefined;
  }

  /**
   * What a lock holds for the live version. It also names the last push, so that a rollback or a revert to the very
   * content that an old lock has is still a change.
   */
  get mark(): string {
    return markOf(this.live, this.remote?.pushed?.id);
  }

  get locked(): string | undefined {
    return this.setting.folder.lock.get(this.setting.siteId, 'live', this);
  }

  get lockedDraft(): string | undefined {
    return this.setting.folder.lock.get(this.setting.siteId, 'drafts', this);
  }

  /** The content that the lock has. For a site that it has no entry of, another site's will do. */
  get lockedDigests(): string[] {
    const { locked } = this;
    const isOwn = this.live === NONE || locked !== undefined;
    return (isOwn ? [locked] : this.setting.folder.lock.everywhere(this)).map(digestIn);
  }

  /** The lock has the live version. */
  get isLiveLocked(): boolean {
    return this.remote?.pushed ? this.locked === this.mark : this.lockedDigests.includes(this.live);
  }

  /** The file has taken in what is live, so any difference is the folder's own. */
  get hasSeenLive(): boolean {
    const { pushed, pushedDraft } = this.remote ?? {};
    if (this.local === this.live || this.isLiveLocked) return true;
    if (pushed && this.#isLive(pushed) && this.#isInHistory(pushed)) return true;
    // A draft that the file had taken in has been published since.
    return this.lockedDraft === this.live && (this.#isLockCurrent || pushedDraft?.digest === this.live);
  }

  get mayReplaceLive(): boolean {
    const push = this.remote?.pushedDraft;
    return this.hasSeenLive || (!!push && this.#isLive(push) && this.#isInHistory(push));
  }

  get hasSeenDraft(): boolean {
    return this.draft === undefined || [this.local, this.lockedDraft].includes(this.draft.digest);
  }

  /** A rollback leaves the pushed version behind as the draft, and that is nobody's unpublished work. */
  get mayReplaceDraft(): boolean {
    const { pushed, pushedDraft } = this.remote ?? {};
    const digest = this.draft?.digest;
    return (
      this.hasSeenDraft ||
      pushed?.digest === digest ||
      (!!pushedDraft && pushedDraft.digest === digest && this.#isInHistory(pushedDraft))
    );
  }

  /** The pushes whose content the file would replace, and which it is not known to build on. */
  get pushesInTheWay(): LastPush[] {
    const unseen = [
      this.mayReplaceLive ? [] : this.live,
      this.mayReplaceDraft ? [] : this.draft?.digest,
    ].flat();
    return [this.remote?.pushed, this.remote?.pushedDraft].flatMap((push) =>
      push && unseen.includes(push.digest ?? NONE) ? push : [],
    );
  }

  /** It was made on the server, and the folder has never had it. */
  get isUntracked(): boolean {
    const pushed = this.remote?.pushed;
    // Where a clone of this folder pushed it, a missing file is as likely a deletion, which must not pass in silence.
    const wasPushed =
      typeof pushed?.digest === 'string' && (this.#isOfThisFolder(pushed) || this.#isInHistory(pushed));
    return this.file === undefined && !this.mayReplaceLive && digestIn(this.locked) === NONE && !wasPushed;
  }

  /** Editors change menus and forms every day. That must not hold up a push which has no change to them. */
  get isBehind(): boolean {
    const isKnown = this.locked !== undefined || !!this.remote?.pushed;
    return !hasSource(this.type) && isKnown && !this.mayReplaceLive && this.local === this.base;
  }

  /** The last live version that the file is known to have taken in. */
  get base(): string {
    const pushed = this.remote?.pushed;
    const digest = pushed?.digest ?? NONE;
    if (pushed && !this.#isLockCurrent && (digest === this.local || this.#isInHistory(pushed))) return digest;
    // With no entry for this site, another's may be in this one's history too.
    const elsewhere =
      this.file && this.remote?.item ? this.setting.folder.lock.everywhere(this)[0] : undefined;
    return digestIn(this.locked ?? elsewhere);
  }

  get liveConflict(): Conflict {
    const { changed, pushed, item } = this.remote ?? {};
    const renamedTo = item ? undefined : changed?.renamedTo;
    const isPush = pushed && this.#isLive(pushed);
    const removal = renamedTo === undefined ? 'removed' : 'renamed';
    const change = this.live === NONE ? removal : isPush ? 'pushed' : 'published';
    const git = isPush && this.#isOfThisFolder(pushed) ? this.setting.lineage.gap : undefined;
    return { file: this.path, change, by: changed?.by ?? null, at: changed?.at ?? null, renamedTo, git };
  }

  /** A later commit has been pushed. It may have left this item as it was, having reverted what this file changes. */
  get commitConflict(): Conflict | undefined {
    const { lineage } = this.setting;
    const { by = null, at = null } = lineage.newer ?? {};
    return lineage.isSuperseded(this)
      ? { file: this.path, change: 'pushed', by, at, git: lineage.gap }
      : undefined;
  }

  get draftConflict(): Conflict {
    const { by = null, at = null } = this.remote?.draft ?? {};
    return { file: this.path, change: 'draft', by, at };
  }

  /** Notes that the file has taken in the live version. An absence is noted only where it would be questioned. */
  lockLive(mark = this.mark): void {
    this.setting.folder.lock.set(this.setting.siteId, 'live', this, mark === NONE ? undefined : mark);
  }

  lockDraft(digest: string | undefined): void {
    this.setting.folder.lock.set(this.setting.siteId, 'drafts', this, digest);
  }

  /** The lock was written after the last push. */
  get #isLockCurrent(): boolean {
    const [pushed, locked] = [this.remote?.pushed, this.locked ?? NONE];
    return !pushed || locked === (pushed.digest ?? NONE) || locked.endsWith(`.${pushed.id.slice(0, 8)}`);
  }

  #isLive(push: LastPush): boolean {
    return (push.digest ?? NONE) === this.live;
  }

  #isOfThisFolder(push: LastPush): boolean {
    return push.folder === this.setting.folder.manifest.id;
  }

  #isInHistory(push: LastPush): boolean {
    return this.setting.lineage.includes(this, push);
  }
}

export function markOf(digest: string, pushId: string | undefined): string {
  return pushId === undefined ? digest : `${digest}.${pushId.slice(0, 8)}`;
}

function digestIn(mark: string | undefined): string {
  return mark?.split('.')[0] ?? NONE;
}

interface Comparison {
  /** In the order of their paths. Files that cannot be read are left out with their items. */
  readonly pairs: Pair[];
  readonly lineage: Lineage;
}

/** Pairs files with items. `ownPush` is the id under which the caller itself saves drafts. */
export async function compare(folder: Folder, server: Server, ownPush?: string): Promise<Comparison> {
  // A font or an image is listed only if the design uses it, or the folder asks for it.
  const names = [...folder.files.values(), ...folder.lock.items].filter(isPlainFile);
  const listing = folder.manifest.format === 1 ? server.templates() : server.list({ design: true, names });
  const [{ siteId, items, commits }, head] = await Promise.all([listing, readHead(folder.disk.root)]);
  const remotes = new Map(items.map((item) => [itemKey(item), item]));
  const all = new Map<string, Named>([...remotes, ...folder.files]);
  for (const key of folder.unreadable) all.delete(key);

  const lineage = new Lineage(folder.manifest.id, head, commits, ownPush);
  const setting = { folder, siteId, lineage };
  const pairs = Array.from(
    all,
    ([key, item]) => new Pair(setting, item, folder.files.get(key), remotes.get(key)),
  );
  await recogniseByContent(setting, pairs, server);
  return { pairs: pairs.sort((one, other) => (one.path < other.path ? -1 : 1)), lineage };
}

/**
 * A folder builds on a push whose content its lock or one of its commits has had, as after a push of uncommitted
 * files. That does not hold for a push that brought earlier content back: the folder may have had the earlier.
 */
async function recogniseByContent(
  { folder, lineage }: Setting,
  pairs: readonly Pair[],
  server: Server,
): Promise<void> {
  const doubts = pairs.flatMap((pair) => pair.pushesInTheWay.map((push) => ({ pair, push })));
  if (doubts.length === 0) return;
  const keys = new Set(doubts.map(({ pair }) => itemKey(pair)));
  const versions = lineage.head === undefined ? [] : await committedVersions(folder.disk.root, keys);
  const committed = new Set(
    versions.map(({ key, path, bytes }) => `${key} ${(bytes ? digestOfBytes(path, bytes) : NONE) ?? ''}`),
  );
  const hasHad = async (pair: Pair, { digest, commit }: LastPush): Promise<boolean> => {
    const isCommitted = committed.has(`${itemKey(pair)} ${digest ?? NONE}`);
    if (digest === null) return pair.locked === NONE || (isCommitted && commit === null);
    if (!isCommitted && !pair.lockedDigests.includes(digest)) return false;
    const before = (digest === pair.live ? pair.remote?.live : pair.remote?.draft)?.revision;
    return (await server.maybeContent(pair, digest, before)) === undefined;
  };
  await server.forEach(doubts, async ({ pair, push }) => {
    if (await hasHad(pair, push)) lineage.add(pair, push);
  });
}
