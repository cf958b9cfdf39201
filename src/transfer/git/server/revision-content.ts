import { LRUCache } from 'lru-cache';
import { loadRevision, type RevisionOf } from '../../../core/items/load-revisions.js';
import { findNamed } from '../../../core/items/named-items.js';
import { loadAssetSource } from '../../../core/items/revision-store.js';
import { type NamedType, TABLES } from '../../../core/templates/design.js';
import type { Work } from '../../../core/work/work.js';
import { Problem } from '../../../platform/http/problem.js';
import { type Content, digestOf } from './content.js';
import type { ContentQuery, FoundContent, Version } from './push.schemas.js';

type NamedRevision = RevisionOf[NamedType];

/** By fingerprint, which stands for the source. A listing would otherwise read every asset each time. */
const assetDigests = new LRUCache<string, string>({ max: 20_000 });

export async function contentOf(work: Work, revision: NamedRevision): Promise<Content> {
  if ('fingerprint' in revision) return { source: await loadAssetSource(work.db, revision.id) };
  const { source, description, codeBehind } = revision;
  const common = { source, description, codeBehind };
  if ('properties' in revision)
    return { ...common, properties: revision.properties as Content['properties'] };
  const { parentId, placeholderCount } = revision;
  const parent = parentId === null ? null : (await work.design()).drafts.nameOf(parentId);
  return { ...common, parent, placeholderCount, fields: revision.fields as Content['fields'] };
}

export async function versionOf(work: Work, revision: NamedRevision): Promise<Version> {
  const version = { revision: revision.number, blankDigest: null };
  if ('fingerprint' in revision) {
    const digest = assetDigests.get(revision.fingerprint) ?? digestOf(await contentOf(work, revision));
    assetDigests.set(revision.fingerprint, digest);
    return { ...version, digest };
  }
  const content = await contentOf(work, revision);
  const isGenerated = 'sourceGenerated' in revision && revision.sourceGenerated;
  const blankDigest = isGenerated ? digestOf({ ...content, source: '' }) : null;
  return { ...version, digest: digestOf(content), blankDigest };
}

/** The newest revision with that content. What is live goes first, as it is what is most often asked for. */
export async function findContent(
  work: Work,
  { type, name, digest, before }: ContentQuery,
): Promise<FoundContent> {
  const item = await findNamed(work, type, name);
  const { revisions, owner } = TABLES[type];
  const rows = await work.db.$queryRaw<{ id: string }[]>`
    SELECT id FROM ${revisions} WHERE ${owner} = ${item.id}::uuid AND coalesce(number < ${before ?? null}::int, true)
    ORDER BY id = ${item.published?.id ?? null}::uuid DESC, number DESC`;
  for (const { id } of rows) {
    const revision = await loadRevision(work, type, id);
    if ((await versionOf(work, revision)).digest === digest)
      return { revision: revision.number, content: await contentOf(work, revision) };
  }
  throw Problem.of('not-found', `No revision of the ${type} "${item.name}" has that digest.`);
}
