import { DataKind } from '../../core/publishing/data-kind.js';
import type { RedirectContent } from '../../core/publishing/old-addresses.js';
import { referencesInValues } from '../../core/references/references.js';
import { pathKeyOf } from '../../core/site/paths.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import { Problem } from '../../platform/http/problem.js';
import { chainsThrough } from './chains.js';
import { ShownRedirect } from './redirect.schemas.js';

export const redirectKind: DataKind<RedirectContent> = new DataKind<RedirectContent>({
  type: 'redirect',
  route: 'redirects/:id',
  editedBy: 'editor',
  schema: ShownRedirect,
  without: ['list'],
  problems: ['invalid-path', 'reserved-path', 'path-taken', 'invalid-redirect', 'held-by-release'],
  nameOf: ({ path }) => path,
  keyOf: ({ path }) => pathKeyOf(path),
  knownAs: ({ path }) => [{ type: 'path', key: pathKeyOf(path) }],
  references: ({ pageId, url }) =>
    pageId === null ? referencesInValues(url?.replace(/^\//, '~/')) : [{ type: 'page', key: pageId }],
  keyTaken: ({ id, name }) =>
    Problem.of('path-taken', `"${name}" already redirects. Change that redirect instead.`, {
      field: 'from',
      redirectId: id,
    }),
  show,

  apply(work, changes) {
    const keys = changes.flatMap(({ before, after }) => [before?.path ?? [], after?.path ?? []].flat());
    work.announce({ topics: [...new Set(keys)].map((path) => TOPICS.address(pathKeyOf(path))) });
  },

  /** A draft, an old revision or a rollback may close a loop with redirects that have been made since. */
  async settle(work, changes) {
    const redirects = changes.flatMap(({ after }) => after ?? []);
    const targets = redirects.flatMap(({ urlKey }) => urlKey ?? []);
    const onward = await redirectKind.findByKeys(work, targets, 'live');
    await chainsThrough(
      work,
      redirects.filter(({ urlKey }) => onward.has(urlKey ?? '')),
    );
  },
});

async function show(work: Work, redirects: readonly RedirectContent[]): Promise<ShownRedirect[]> {
  const path = { select: { path: true } };
  const pages = await work.db.page.findMany({
    where: {
      siteId: work.site.id,
      OR: [
        { id: { in: redirects.flatMap(({ pageId }) => pageId ?? []) } },
        { livePathKey: { in: redirects.map((redirect) => pathKeyOf(redirect.path)) } },
      ],
    },
    select: { id: true, livePathKey: true, published: path, draft: path },
  });
  const [byId, liveKeys] = [
    new Map(pages.map((page) => [page.id, page])),
    new Set(pages.map((page) => page.livePathKey)),
  ];
  return redirects.map(({ path: from, pageId, url, permanent, automatic, inPlace }) => {
    const page = byId.get(pageId ?? '');
    const to = (page?.published ?? page?.draft)?.path ?? url ?? '';
    const state = liveKeys.has(pathKeyOf(from))
      ? 'shadowed'
      : page?.published === null
        ? 'waiting'
        : 'active';
    return { from, to, page: pageId, permanent, automatic, inPlace, state };
  });
}
