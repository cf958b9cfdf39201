import { z } from 'zod';
import { findNamed } from '../../core/items/named-items.js';
import { DataKind } from '../../core/publishing/data-kind.js';
import { normalisePath, pathKeyOf } from '../../core/site/paths.js';
import { TOPICS } from '../../core/site/topics.js';
import { AssetName } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { MediaIntake } from '../media/intake.js';
import { Blobs } from '../media/storage/blobs.js';
import { freeFilePath, type ReceivedFile, receiveFile, storeContent } from './file-intake.js';
import { ShownFile } from './file.schemas.js';

/** A file that is served at a path of its own. It has either a content or an asset. */
export interface FileContent {
  readonly path: string;
  readonly type: string;
  readonly contentId: string | null;
  /** A stylesheet whose live version is served here. */
  readonly assetId: string | null;
}

const FileInFolder = z
  .strictObject({ asset: AssetName.optional(), sha256: z.hash('sha256').optional() })
  .refine(
    ({ asset, sha256 }) => (asset === undefined) !== (sha256 === undefined),
    'Keep either the file or "asset"',
  );

export const fileKind = new DataKind<FileContent>({
  type: 'file',
  route: 'files/:id',
  editedBy: 'designer',
  canBeUnpublished: true,
  schema: ShownFile,
  without: ['list'],
  facts: {
    schema: z.object({ published: z.boolean() }),
    async of({ db }, ids) {
      const live = await db.item.findMany({ where: { id: { in: [...ids] }, liveKey: { not: null } } });
      return ids.map((id) => ({ published: live.some((item) => item.id === id) }));
    },
  },
  problems: ['path-taken'],
  nameOf: ({ path }) => path,
  keyOf: ({ path }) => pathKeyOf(path),
  knownAs: ({ path }) => [{ type: 'path', key: pathKeyOf(path) }],
  references: ({ assetId }) => (assetId === null ? [] : [{ type: 'id', key: assetId }]),
  keyTaken: ({ id, name }) =>
    Problem.of('path-taken', `There is already a file at "${name}".`, { field: 'path', fileId: id }),

  async show(work, files) {
    const contents = await work.db.fileContent.findMany({
      where: { id: { in: files.flatMap(({ contentId }) => contentId ?? []) } },
      include: { blob: true },
    });
    const byId = new Map(contents.map((content) => [content.id, content]));
    return files.map(({ path, type, contentId, assetId }) => {
      const content = byId.get(contentId ?? '');
      return { path, type, size: content?.blob.size ?? null, hash: content?.hash ?? null, asset: assetId };
    });
  },

  portable: {
    folder: 'files',
    names: z.string().refine((name) => 'key' in normalisePath(`/${name}`), 'It cannot be part of an address'),
    schema: FileInFolder,
    nameOf: ({ path }) => path.slice(1),
    keyOf(name) {
      const normal = normalisePath(`/${name}`);
      return 'key' in normal ? normal.key : name;
    },
    toFile: async (work, [{ assetId }]) =>
      assetId === null ? {} : { asset: (await work.design()).drafts.item(assetId)?.name },
    async fromFile(work, { asset }: z.infer<typeof FileInFolder>, { name, previous, received }) {
      const { path } = await freeFilePath(work, `/${name}`);
      if (received !== undefined) return [{ path, ...(await storeContent(work, received as ReceivedFile)) }];
      if (asset === undefined) return [...previous];
      const { id: assetId } = await findNamed(work, 'asset', asset);
      return [{ path, type: 'text/css; charset=utf-8', contentId: null, assetId }];
    },
    bytes: {
      namedBy: 'path',
      where: (keys) => ({ key: { in: keys } }),
      blobOf: async ({ db }, { contentId: id }) =>
        id === null ? undefined : (await db.fileContent.findUnique({ where: { id } }))?.blobId,
      receive: (request, name, get) => receiveFile(request, name, get(Blobs), get(MediaIntake).mostBytes),
    },
  },

  apply(work, changes) {
    const keys = changes.map(({ before, after = before }) => pathKeyOf(after?.path ?? ''));
    work.announce({ topics: [TOPICS.files, ...keys.map(TOPICS.address)] });
  },
});
