import type { LastPush, SiteItem, Version } from '../pushes/push.schemas.js';
import type { Conflict } from './errors.js';
import { type Named, pathOf } from './file-names.js';
import type { Folder, LocalFile } from './folder.js';

/** The digest of what is not there. */
export const NONE = 'none';

/** What the pairs of one folder and one site share. */
export interface Setting {
  readonly folder: Folder;
  readonly siteId: string;
  readonly caller: string;
  /** The pushed commits that git knows the folder to build on. */
  readonly ancestors: ReadonlySet<string>;
}

/**
 * A file and the item of its name, either of which may be missing, and the rules for who has changed what.
 *
 * The lock alone cannot tell, since CI pushes without committing it. So the server also remembers the last push of
 * each name, and content that is still as that push left it is nobody's edit.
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
    this.local = generated?.digest ?? file?.digest ?? NONE;
    this.live = remote?.live?.digest ?? NONE;
  }

  get draft(): Version | undefined {
    return this.remote?.draft ?? undefined;
  }

  /**
   * What a lock holds for the live version. Where someone has replaced a push it also names that push, so that a
   * rollback to the very content that an old lock has is still a change.
   */
  get mark(): string {
    const pushed = this.remote?.pushed;
    return !pushed || this.#isLive(pushed) ? this.live : `${this.live}.${pushed.id.slice(0, 8)}`;
  }

  get locked(): string | undefined {
    return this.setting.folder.lock.get(this.setting.siteId, 'live', this);
  }

  get lockedDraft(): string | undefined {
    return this.setting.folder.lock.get(this.setting.siteId, 'drafts', this);
  }

  /** The lock has the live version. For a site that it has no entry of, another site's will do. */
  get isLiveLocked(): boolean {
    const { mark, locked } = this;
    if (mark === NONE && locked === undefined) return !this.remote?.pushed;
    const marks =
      this.live === NONE || locked !== undefined ? [locked] : this.setting.folder.lock.everywhere(this);
    return marks.some((one) => one === mark || digestIn(one) === mark);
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
    const pushes = [this.remote?.pushed, this.remote?.pushedDraft];
    return this.hasSeenLive || pushes.some((push) => push && this.#isLive(push) && this.#isOwn(push));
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
      (pushedDraft?.digest === digest && this.#isOwn(pushedDraft))
    );
  }

  /** It was made on the server, and the folder has never had it. */
  get isUntracked(): boolean {
    const pushed = this.remote?.pushed;
    const wasPushed =
      typeof pushed?.digest === 'string' && (this.#isOwn(pushed) || this.#isInHistory(pushed));
    return this.file === undefined && !this.mayReplaceLive && digestIn(this.locked) === NONE && !wasPushed;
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
    return { file: this.path, change, by: changed?.by ?? null, at: changed?.at ?? null, renamedTo };
  }

  get draftConflict(): Conflict {
    const { by = null, at = null } = this.remote?.draft ?? {};
    return { file: this.path, change: 'draft', by, at };
  }

  /** Notes that the file has taken in the live version. An absence is noted only where it would be questioned. */
  lockLive(mark = this.mark, hasFile = this.file !== undefined): void {
    const isPlain = mark === NONE && !(hasFile && this.remote?.pushed);
    this.setting.folder.lock.set(this.setting.siteId, 'live', this, isPlain ? undefined : mark);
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

  #isOwn(push: LastPush | null | undefined): boolean {
    return push?.folder === this.setting.folder.manifest.id && push.by === this.setting.caller;
  }

  #isInHistory({ folder, commit }: LastPush): boolean {
    return folder === this.setting.folder.manifest.id && this.setting.ancestors.has(commit ?? '');
  }
}

function digestIn(mark: string | undefined): string {
  return mark?.split('.')[0] ?? NONE;
}
