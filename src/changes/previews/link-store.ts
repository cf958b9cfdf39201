/** The rows of `preview_links`. Nothing here is cached, so a link ends on every node as soon as its row does. */
import { randomUUID } from 'node:crypto';
import { fromNow } from '../../access/lifetimes.js';
import { liveSignIns } from '../../access/sign-ins/sign-in.store.js';
import type { Shown } from '../../core/items/data-store.js';
import type { Db, Prisma } from '../../platform/database/database.js';
import type { Actor } from '../../platform/http/actor.js';

/** docs/operators/limits.md lists the same figures. */
export const PREVIEW_LIMITS = {
  /** Of one site. */
  sharedLinks: 100_000,
  /** Of one sign-in or token on one site. A further one ends the oldest. */
  frames: 1_000,
  frameSeconds: 3_600,
  /** The least time that the library's address has left when it is given out. */
  librarySeconds: 86_400,
  /** That one page names, by itself or through its stylesheets and scripts. */
  addresses: 20_000,
  /** A larger stylesheet or script is sent as it is, and opens nothing further. */
  sourceBytes: 2_000_000,
} as const;

/** What a link shows. It names items, not revisions, so it follows their drafts as they change. */
export type View = {
  /** The host it was made on. It opens there and on its site's own hosts, and never under another site's name. */
  readonly host: string;
  readonly drafts: 'all' | readonly (readonly [type: string, id: string])[];
  readonly release?: string | undefined;
  readonly inspect?: boolean | undefined;
};

/** What a link opens besides the site's live assets and published files. */
export type Reach = {
  readonly assetRevisionIds: readonly string[];
  readonly fileKeys: readonly string[];
  readonly mediaIds: readonly string[];
  /** The versions that it shows in place of the live ones. */
  readonly fileRevisionIds?: readonly string[];
  readonly mediaDrafts?: readonly Shown[];
};

export type Link = Prisma.PreviewLinkModel;
export type LinkId = Pick<Link, 'id' | 'siteId'>;

interface NewLink extends Pick<Link, 'siteId' | 'purpose'> {
  readonly seconds: number;
  readonly pageId?: string;
  readonly view?: View;
}

export async function insertLink(db: Db, actor: Actor, { seconds, ...link }: NewLink): Promise<Link> {
  const { siteId, purpose } = link;
  const maker = { ...makerColumns(actor), ...(purpose === 'shared' && { signInId: null }) };
  if (purpose === 'frame') {
    const oldest = await db.previewLink.findMany({
      where: { siteId, purpose, ...maker },
      select: { id: true },
      orderBy: { createdAt: 'desc' },
      skip: PREVIEW_LIMITS.frames - 1,
    });
    if (oldest.length > 0) await db.previewLink.deleteMany({ where: { OR: oldest } });
  }
  return db.previewLink.create({
    data: {
      ...link,
      ...maker,
      id: randomUUID(),
      createdBy: actor.label,
      expiresAt: fromNow(seconds * 1_000),
    },
  });
}

/** The same one is given out for a day, so that browsers keep the images that they loaded through it. */
export async function libraryLink(db: Db, actor: Actor, siteId: string): Promise<Link> {
  const { librarySeconds } = PREVIEW_LIMITS;
  const link = { siteId, purpose: 'library' } as const;
  const where = { ...link, ...makerColumns(actor), expiresAt: { gt: fromNow(librarySeconds * 1_000) } };
  return (
    (await db.previewLink.findFirst({ where })) ??
    insertLink(db, actor, { ...link, seconds: 2 * librarySeconds })
  );
}

/** Says whether it was one of the actor's own frames. */
export async function endFrame(db: Db, actor: Actor, id: string): Promise<boolean> {
  const { count } = await db.previewLink.deleteMany({
    where: { id, purpose: 'frame', ...makerColumns(actor) },
  });
  return count > 0;
}

/** The site's links that have not expired, and whose makers could still make them. */
export function workingLinks(siteId: string): Prisma.PreviewLinkWhereInput {
  const isAhead = { expiresAt: { gt: new Date() } };
  const onSite = [{ role: { not: null } }, { siteRoles: { some: { site: { id: siteId } } } }];
  return {
    siteId,
    ...isAhead,
    AND: [
      { OR: [{ userId: null }, { user: { disabled: false, OR: onSite } }] },
      { OR: [{ signInId: null }, { signIn: liveSignIns() }] },
      { OR: [{ tokenId: null }, { purpose: 'shared' }, { token: isAhead }] },
    ],
  };
}

function makerColumns({ userId, tokenId, signInId }: Actor): Pick<Link, 'userId' | 'tokenId' | 'signInId'> {
  return { userId: userId ?? null, tokenId: tokenId ?? null, signInId: signInId ?? null };
}
