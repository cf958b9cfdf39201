import { z } from 'zod';
import { itemKey, type Named } from '../server/content.js';
import type { Disk } from './disk.js';
import { itemAt, pathOf } from './file-names.js';
import { checkJson, readJson, writeJson } from './manifest.js';

export const LOCK = 'masterpage.lock';

const ByPath = z.record(z.string(), z.string().regex(/^(?:[\da-f]{20}|none)(?:\.[\da-f]{8})?$/));
const LockFile = z.strictObject({
  sites: z.record(z.uuid(), z.strictObject({ live: ByPath, drafts: ByPath.default({}) })),
});

export type Stage = 'live' | 'drafts';
/** By item key. */
type Marks = Map<string, { path: string; mark: string }>;

/** For each site and file, the server's version that the file has taken in. */
export class Lock {
  readonly #sites = new Map<string, Record<Stage, Marks>>();
  #stored = '';

  static async read(disk: Disk): Promise<Lock> {
    const [lock, text] = [new Lock(), await disk.read(LOCK)];
    const { sites } = checkJson(
      LOCK,
      LockFile,
      text === undefined ? { sites: {} } : readJson(LOCK, text, 'Keep either side.'),
    );
    for (const [siteId, { live, drafts }] of Object.entries(sites))
      lock.#sites.set(siteId, { live: toMarks(live), drafts: toMarks(drafts) });
    lock.#stored = lock.#text();
    return lock;
  }

  knows(siteId: string): boolean {
    return this.#sites.has(siteId);
  }

  /** Those that any site has an entry of. */
  get items(): Named[] {
    const marks = [...this.#sites.values()].flatMap(({ live, drafts }) => [
      ...live.values(),
      ...drafts.values(),
    ]);
    return marks.flatMap(({ path }) => itemAt(path) ?? []);
  }

  get(siteId: string, stage: Stage, item: Named): string | undefined {
    return this.#sites.get(siteId)?.[stage].get(itemKey(item))?.mark;
  }

  /** The live versions of all sites, since content that a file has taken in is the same wherever it is. */
  everywhere(item: Named): string[] {
    return [...this.#sites.keys()].flatMap((siteId) => this.get(siteId, 'live', item) ?? []);
  }

  set(siteId: string, stage: Stage, item: Named, mark: string | undefined): void {
    if (mark === this.get(siteId, stage, item)) return;
    const site = this.#sites.get(siteId) ?? { live: toMarks({}), drafts: toMarks({}) };
    this.#sites.set(siteId, site);
    if (mark === undefined) site[stage].delete(itemKey(item));
    else site[stage].set(itemKey(item), { path: pathOf(item), mark });
  }

  /** Leaves the file alone unless what it says has changed. */
  async save(disk: Disk): Promise<void> {
    const text = this.#text();
    if (text !== this.#stored) await disk.write(LOCK, text);
    this.#stored = text;
  }

  #text(): string {
    const byPath = (marks: Marks): object =>
      sorted(Array.from(marks.values(), ({ path, mark }) => [path, mark]));
    const sites = Array.from(this.#sites, ([siteId, { live, drafts }]): [string, object] => [
      siteId,
      { live: byPath(live), drafts: drafts.size > 0 ? byPath(drafts) : undefined },
    ]);
    return writeJson({ sites: sorted(sites) });
  }
}

function toMarks(byPath: Readonly<Record<string, string>>): Marks {
  return new Map(
    Object.entries(byPath).flatMap(([path, mark]) => {
      const item = itemAt(path);
      return item === undefined ? [] : [[itemKey(item), { path, mark }]];
    }),
  );
}

function sorted(entries: [string, unknown][]): object {
  return Object.fromEntries(entries.sort(([one], [other]) => (one < other ? -1 : 1)));
}
