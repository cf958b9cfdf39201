import { z } from 'zod';
import { DataKind } from '../../core/publishing/data-kind.js';
import { pathKeyOf } from '../../core/site/paths.js';
import { TOPICS } from '../../core/site/topics.js';
import { Problem } from '../../platform/http/problem.js';
import { ShownFile } from './file.schemas.js';

/** A file that is served at a path of its own. It has either a content or an asset. */
export interface FileContent {
  readonly path: string;
  readonly type: string;
  readonly contentId: string | null;
  /** A stylesheet whose live version is served here. */
  readonly assetId: string | null;
}

export const fileKind = new DataKind<FileContent>({
  type: 'file',
  route: 'files/:id',
  editedBy: 'designer',
  canBeUnpublished: true,
  schema: ShownFile,
  bodies: {},
  ownRoutes: ['list', 'create'],
  facts: {
    schema: z.object({ published: z.boolean() }),
    async of({ db }, ids) {
      const live = await db.item.findMany({ where: { id: { in: [...ids] }, liveKey: { not: null } } });
      return ids.map((id) => ({ published: live.some((item) => item.id === id) }));
    },
  },
  nameOf: ({ path }) => path,
  keyOf: ({ path }) => pathKeyOf(path),
  knownAs: ({ path }) => [{ type: 'path', key: pathKeyOf(path) }],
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

  apply(work, changes) {
    const keys = changes.map(({ before, after = before }) => pathKeyOf(after?.path ?? ''));
    work.announce({ topics: [TOPICS.files, ...keys.map(TOPICS.address)] });
  },
});
