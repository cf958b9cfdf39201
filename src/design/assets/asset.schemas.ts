import { z } from 'zod';
import {
  AssetName,
  ChoicesWithoutMove,
  Description,
  ItemState,
  Publish,
  Source,
} from '../../platform/http/fields.js';
import { listOf } from '../../platform/http/paging.js';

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

export const UpdateAsset = CreateAsset.partial()
  .extend(ChoicesWithoutMove.shape)
  .meta({
    id: 'UpdateAsset',
    example: { description: 'How notices look.' },
  });

export const CopyAsset = z.strictObject({
  name: AssetName.optional().describe('The name with "-copy" before its ending if absent.'),
});

export const AssetContent = z.object({ description: z.string(), source: z.string() });

const AssetSummary = ItemState.extend({
  name: z.string(),
  description: z.string(),
  kind: z.enum(['stylesheet', 'script']),
  size: z.int().describe("The draft's, in bytes."),
  url: z.string().nullable().describe("The live version's fingerprinted path on the site's hosts."),
});

export const Asset = AssetSummary.extend(AssetContent.shape).meta({ id: 'Asset' });
export const AssetList = listOf(AssetSummary.meta({ id: 'AssetSummary' }));

export type AssetContent = z.infer<typeof AssetContent>;
