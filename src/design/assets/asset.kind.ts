import { createHash } from 'node:crypto';
import { z } from 'zod';
import { type Provenance, stampRevision } from '../../core/items/items.js';
import type { Named } from '../../core/items/kind.js';
import { loadAssetSource } from '../../core/items/revision-store.js';
import { storeReferences } from '../../core/references/references.js';
import { importsOf } from '../../core/site/url-finder.js';
import { assetPath, FINGERPRINT_LENGTH, kindOfAsset } from '../../core/templates/asset-names.js';
import { readSource } from '../../core/templates/source-jobs.js';
import type { Work } from '../../core/work/work.js';
import {
  AssetName,
  ChoicesWithoutMove,
  Description,
  ItemState,
  Publish,
  Source,
} from '../../platform/http/fields.js';
import { listOf } from '../../platform/http/paging.js';
import { DesignKind } from '../design-kind.js';

/** Seven times an unminified Bootstrap or jQuery, and within a request's body even if all of it needs a backslash. */
const MOST_BYTES = 2_000_000;
const LIMIT = `${MOST_BYTES.toLocaleString('en')} bytes of UTF-8`;

export const CreateAsset = z
  .strictObject({
    name: AssetName,
    source: Source.refine(
      (source) => Buffer.byteLength(source) <= MOST_BYTES,
      `An asset may have ${LIMIT}. Split it, or use a minified version`,
    ).describe(`CSS or JavaScript, of at most ${LIMIT}. It is served as it is.`),
    description: Description.optional(),
    publish: Publish.optional(),
  })
  .meta({ id: 'CreateAsset', example: { name: 'css/notice.css', source: '.notice { font-weight: bold; }' } });

const UpdateAsset = CreateAsset.partial()
  .extend(ChoicesWithoutMove.shape)
  .meta({
    id: 'UpdateAsset',
    example: { description: 'How notices look.' },
  });

const CopyAsset = z.strictObject({
  name: AssetName.optional().describe('The name with "-copy" before its ending if absent.'),
});

const AssetContent = z.object({ description: z.string(), source: z.string() });

const AssetSummary = ItemState.extend({
  name: z.string(),
  description: z.string(),
  kind: z.enum(['stylesheet', 'script']),
  size: z.int().describe("The draft's, in bytes."),
  url: z.string().nullable().describe("The live version's fingerprinted path on the site's hosts."),
});

const Asset = AssetSummary.extend(AssetContent.shape).meta({ id: 'Asset' });
const AssetList = listOf(AssetSummary.meta({ id: 'AssetSummary' }));

type AssetContent = z.infer<typeof AssetContent>;

export const assetKind = new DesignKind<'asset', Partial<AssetContent>>({
  type: 'asset',
  schemas: {
    resource: Asset,
    content: AssetContent,
    list: AssetList,
    create: CreateAsset,
    update: UpdateAsset,
    copy: CopyAsset,
  },
  blank: { source: '', description: '' },
  contentOf: async ({ db }, { id, description }) => ({ description, source: await loadAssetSource(db, id) }),
  detailsOf: ({ name, draft, published }, _, { basePath }) => ({
    description: draft.description,
    kind: kindOfAsset(name),
    size: draft.size,
    url: published === undefined ? null : basePath + assetPath(name, published.fingerprint),
  }),
  addRevision,
});

async function addRevision(
  work: Work,
  { id, name }: Named,
  { source, description }: AssetContent,
  provenance: Provenance,
): Promise<string> {
  const kind = kindOfAsset(name);
  const hash = createHash('sha256').update(`${kind}\n`).update(source).digest('hex');
  const stamp = await stampRevision(work, 'asset', id, provenance);
  const derived = { fingerprint: hash.slice(0, FINGERPRINT_LENGTH), imports: importsOf(source, kind) };
  await work.db.assetRevision.createMany({
    data: { ...stamp, ...derived, assetId: id, source, description },
  });
  const references = await readSource('referencesInText', source);
  await storeReferences(work, [{ itemType: 'asset', itemId: id, revisionId: stamp.id, references }]);
  return stamp.id;
}
