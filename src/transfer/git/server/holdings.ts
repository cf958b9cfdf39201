import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Blobs, StoredBlob } from '../../../content/media/storage/blobs.js';
import type { DataKind } from '../../../core/publishing/data-kind.js';
import { type Reference, referenceOf, targetsOf } from '../../../core/references/references.js';
import { readSource } from '../../../core/templates/source-jobs.js';
import type { Work } from '../../../core/work/work.js';
import { foldCase } from '../../../engine/index.js';
import { inBatches } from '../../../platform/database/database.js';
import { Problem } from '../../../platform/http/problem.js';
import { decodeText } from '../../../platform/text/decode-text.js';
import { type Content, digestOf, hasSource, itemKey, keyOf, type Named, PORTABLE } from './content.js';
import { DataShelf } from './data-shelf.js';
import { pageShelf } from './page-shelf.js';
import type { ContentQuery, Version } from './push.schemas.js';
import type { Holding, Shelf, State } from './shelf.js';
import { templateShelf } from './template-shelf.js';
import { TravellingIds } from './travelling-ids.js';

const MOST_STYLESHEET_BYTES = 5_000_000;

/** By an asset's fingerprint or a blob's id. A listing would otherwise read every asset and image each time. */
const hashes = new LRUCache<string, string>({ max: 50_000 });

/** What one site holds, of every kind, as a folder or another server sees it. */
export class Holdings {
  private constructor(
    readonly work: Work,
    private readonly blobs: Blobs,
    readonly ids: TravellingIds,
  ) {}

  static async of(work: Work, blobs: Blobs): Promise<Holdings> {
    return new Holdings(work, blobs, await TravellingIds.of(work));
  }

  shelf(type: string): Shelf {
    const portable = PORTABLE.get(type);
    if (portable === undefined)
      return hasSource(type) ? templateShelf(this.work, type) : pageShelf(this.work);
    const kind = this.work.kind(type) as DataKind<object>;
    return new DataShelf(this.work, kind, portable, this.ids, (blobId) => this.#hashOf(blobId));
  }

  /** By item key. */
  async find(items: readonly Named[]): Promise<Map<string, Holding>> {
    const found = new Map<string, Holding>();
    for (const type of new Set(items.map((item) => item.type)))
      for (const batch of inBatches(
        items.filter((item) => item.type === type),
        2_000,
      ))
        for (const holding of await this.shelf(type).find(batch.map(keyOf)))
          found.set(itemKey(holding), holding);
    return found;
  }

  async contentOf(type: string, state: State): Promise<Content> {
    const content = this.ids.toFolder(await state.content());
    return PORTABLE.get(type)?.schema.safeParse(content).data ?? content;
  }

  async versionOf(type: string, state: State): Promise<Version> {
    const { revision, fingerprint, isGenerated } = state;
    const read = async (changes?: Content): Promise<string> =>
      digestOf(type, { ...(await this.contentOf(type, state)), ...changes });
    const digest = await (fingerprint === undefined
      ? read()
      : remembered(fingerprint + this.ids.signature, read));
    return { revision, digest, blankDigest: isGenerated === true ? await read({ source: '' }) : null };
  }

  /** The newest state with that content. What is live goes first, as it is what is most often asked for. */
  async findState(query: ContentQuery): Promise<{ holding: Holding; state: State }> {
    const { type, name, digest, before = Infinity } = query;
    const holding = (await this.find([query])).get(itemKey(query));
    for (const states of [[holding?.live, holding?.draft], holding?.earlier?.() ?? []])
      for await (const state of states)
        if (
          holding &&
          state &&
          state.revision < before &&
          (await this.versionOf(type, state)).digest === digest
        )
          return { holding, state };
    throw Problem.of('not-found', `No revision of the ${type} "${name}" has that digest.`);
  }

  /** What a stylesheet that is served at a path of its own points at. The table of references cannot say, as that depends on the path. */
  async referencesOfStylesheet({ type, name, live }: Holding): Promise<Reference[]> {
    if (live === undefined || PORTABLE.get(type)?.bytes?.namedBy !== 'path' || !/\.css$/i.test(name))
      return [];
    const { asset = '' } = (await live.content()) as { asset?: string };
    const [held] = await this.shelf('asset').find([foldCase(asset)]);
    const blob = live.blobId === undefined ? undefined : await this.blob(live.blobId);
    const isReadable = blob !== undefined && blob.size > 0 && blob.size <= MOST_STYLESHEET_BYTES;
    const text = isReadable
      ? decodeText(await this.blobs.whole(blob)).text
      : (await held?.live?.content())?.source;
    const references = await readSource('referencesInText', text ?? '');
    return targetsOf(references, this.work.basePath, `/${name}`).map(referenceOf);
  }

  async blob(blobId: string): Promise<StoredBlob> {
    return { blobId, ...(await this.work.db.mediaBlob.findUniqueOrThrow({ where: { id: blobId } })) };
  }

  #hashOf(blobId: string): Promise<string> {
    return remembered(blobId, async () => {
      const [blob, hash] = [await this.blob(blobId), createHash('sha256')];
      if (blob.size > 0)
        for await (const piece of this.blobs.read(blob, 0, blob.size - 1)) hash.update(piece);
      return hash.digest('hex');
    });
  }
}

async function remembered(key: string, compute: () => Promise<string>): Promise<string> {
  const hash = hashes.get(key) ?? (await compute());
  hashes.set(key, hash);
  return hash;
}
