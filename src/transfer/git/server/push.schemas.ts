import { z } from 'zod';
import { ImpactQuery } from '../../../changes/impact/impact.schemas.js';
import {
  AllowUnplaced,
  AssetName,
  Id,
  ItemName,
  Move,
  Overtake,
  Timestamp,
} from '../../../platform/http/fields.js';
import { Property } from '../../../platform/http/properties.js';
import { SiteChoice } from '../../../platform/http/site-choice.js';
import { CONTENT, type Content, PORTABLE } from './content.js';

/** A copy gives this as its folder. */
export const COPY = 'masterpage.copy';
export const MOST_PUSH_BYTES = 100_000_000;
export const MOST_PUSHED_ANCESTORS = 200;
export const MOST_CHANGES = 5_000;
const MOST_PUSHED_NAMES = 50_000;

const OtherType = z.enum([...PORTABLE.keys(), 'page']);
const NamedType = z.enum([...Object.keys(CONTENT), ...OtherType.options]);
const Name = z.string().min(1).max(2_000);
const OtherContent = z
  .record(z.string(), z.unknown())
  .describe('What its file holds. For a page, the body of a save.');
const Digest = z
  .string()
  .regex(/^[\da-f]{20}$/)
  .describe('A hash of the content, whatever its line ends.');
const Commit = z.string().regex(/^[\da-f]{40}(?:[\da-f]{24})?$/);

export const FolderId = z
  .string()
  .regex(/^[\w.-]{0,100}$/, 'Use up to 100 letters, digits, "_", "-" and "."');

const Version = z.object({
  digest: Digest,
  blankDigest: Digest.nullable().describe('With no source, if the server wrote the source.'),
  revision: z.int(),
});
const Authorship = z.object({ by: z.string(), at: Timestamp });
const LastPush = z.object({
  id: Id,
  digest: Digest.nullable().describe('Null if it removed the item.'),
  sent: Digest.nullable().describe('Of what it sent, which the server may have completed or cleaned.'),
  folder: z.string(),
  commit: z.string().nullable(),
  by: z.string(),
});
const Head = z.strictObject({
  commit: Commit,
  ancestors: z.array(Commit).max(MOST_PUSHED_ANCESTORS).describe('The nearest first.'),
  buildsOn: z
    .array(
      z
        .string()
        .max(2_100)
        .regex(/^[\da-f]{8} [^\p{Cc}\p{Cs}]+$/u),
    )
    .max(MOST_PUSHED_NAMES)
    .describe("The pushes that its files have taken in, each as the start of the push's id and an item."),
});
const PushedCommit = z.object({ folder: z.string(), ...Head.shape, ...Authorship.shape });
const ItemAt = z.strictObject({ id: Id, version: z.int() });

const SiteItem = z.object({
  type: NamedType,
  name: z.string(),
  item: ItemAt.nullable().describe('Null if nothing has this name any more.'),
  live: Version.nullable(),
  draft: Version.extend(Authorship.shape).nullable().describe('Null if it holds the same as what is live.'),
  changed: Authorship.extend({ renamedTo: z.string().optional(), isRollback: z.boolean() })
    .nullable()
    .describe('Who last published, unpublished, renamed or deleted it.'),
  pushed: LastPush.nullable(),
  pushedDraft: LastPush.nullable(),
});

/** It must not name the `caller`. Given that, version 0.1.0's command replaces whatever the same token has pushed. */
export const SiteItems = z
  .object({
    siteId: Id,
    items: z.array(SiteItem),
    commits: z.array(PushedCommit).describe('The last that were pushed, the newest first.'),
  })
  .meta({ id: 'PushItems' });

const Translations = z
  .array(z.array(Name).max(200))
  .max(MOST_CHANGES)
  .describe('The paths of pages that are translations of each other.');

export const ListingRequest = z
  .strictObject({
    names: z
      .array(z.strictObject({ type: NamedType, name: Name }))
      .max(MOST_PUSHED_NAMES)
      .default([]),
    design: z.boolean().default(false).describe('Adds all that a folder holds.'),
    pages: z
      .array(Name)
      .max(MOST_CHANGES)
      .default([])
      .describe('Adds these live pages and all that they need.'),
    below: z.boolean().default(false).describe('Adds the live pages below them too.'),
  })
  .meta({ id: 'PushListingRequest', example: { design: true } });

export const Listing = SiteItems.extend({
  needs: z
    .array(z.object({ type: z.string(), key: z.string() }))
    .describe("The pages' locales and settings."),
  translations: Translations,
}).meta({ id: 'PushListing' });

export const UploadQuery = SiteChoice.extend({ type: NamedType, name: Name });
export const Upload = z.object({ upload: z.string().describe('For the change that these bytes belong to.') });

export const ContentQuery = UploadQuery.extend({
  digest: Digest,
  before: z.coerce
    .number()
    .pipe(z.int32())
    .optional()
    .describe('Looks only at revisions with a lower number.'),
});
export const RunQuery = ImpactQuery.extend({ run: Id.describe("From a dry run's answer.") });

export const FoundContent = z.object({
  revision: z.int(),
  content: z.union([
    CONTENT.layout.extend({ fields: z.array(Property) }),
    CONTENT.component.extend({ properties: z.array(Property) }),
    CONTENT.asset,
    OtherContent,
  ]),
});

const item = ItemAt.optional().describe('As it was listed; absent for a new one. Another `name` renames it.');
const DELETES = 'Null deletes it.';

const Change = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('layout'),
    name: ItemName,
    item,
    content: CONTENT.layout.nullable().describe(DELETES),
    move: Move.optional().describe('Names that this push does not drop are passed over.'),
  }),
  z.strictObject({
    type: z.literal('component'),
    name: ItemName,
    item,
    content: CONTENT.component.nullable().describe(DELETES),
  }),
  z.strictObject({
    type: z.literal('asset'),
    name: AssetName,
    item,
    content: CONTENT.asset.nullable().describe(DELETES),
  }),
  z.strictObject({
    type: OtherType,
    name: Name,
    item,
    content: OtherContent.nullable().describe(DELETES),
    upload: z.string().max(10_000).optional().describe('From the upload of its bytes, if they are new.'),
  }),
]);

export const CreatePush = z
  .strictObject({
    mode: z
      .enum(['publish', 'dry-run', 'drafts', 'prepare'])
      .describe('"prepare" leaves the release waiting.'),
    folder: FolderId,
    commit: Commit.optional().describe('The git commit that holds exactly this.'),
    head: Head.optional().describe('The git commit that is checked out, whether or not all is committed.'),
    id: Id.optional().describe('What listings are to call this push.'),
    name: z.string().trim().min(1).max(200).optional().describe("The release's."),
    changes: z.array(Change).max(MOST_CHANGES),
    matches: z
      .array(z.strictObject({ type: NamedType, name: Name, digest: Digest }))
      .max(MOST_CHANGES)
      .default([])
      .describe('What is live already as the folder has it, and counts as pushed from now on.'),
    translations: Translations.optional(),
    allowUnplaced: AllowUnplaced.optional(),
    overtake: Overtake.optional(),
  })
  .meta({
    id: 'CreatePush',
    example: {
      mode: 'dry-run',
      folder: 'example',
      changes: [{ type: 'layout', name: 'plain', content: { source: '{{placeholder "main"}}' } }],
    },
  });

export const PushResult = z
  .object({
    release: z.object({ id: Id, name: z.string() }).nullable(),
    saved: z.array(z.object({ type: NamedType, name: z.string(), digest: Digest.nullable() })),
    moved: z
      .array(z.object({ layout: z.string(), from: z.string(), to: z.string() }))
      .describe('The moves that were not passed over.'),
    warnings: z.array(z.string()),
    run: Id.nullable().describe("A dry run's impact."),
    refusal: z
      .record(z.string(), z.unknown())
      .nullable()
      .describe('In a dry run: the problem with which the release would be refused.'),
  })
  .meta({ id: 'PushResult' });

export const NO_RESULT: PushResult = {
  release: null,
  saved: [],
  moved: [],
  warnings: [],
  run: null,
  refusal: null,
};

export type Version = z.infer<typeof Version>;
export type LastPush = z.infer<typeof LastPush>;
export type PushedCommit = z.infer<typeof PushedCommit>;
export type SiteItem = z.infer<typeof SiteItem>;
export type SiteItems = z.infer<typeof SiteItems>;
export type ContentQuery = z.infer<typeof ContentQuery>;
export type ListingRequest = z.infer<typeof ListingRequest>;
export type Listing = z.infer<typeof Listing>;
export type UploadQuery = z.infer<typeof UploadQuery>;
export type FoundContent = { readonly revision: number; readonly content: Content };
export type Change = Pick<SiteItem, 'type' | 'name'> & {
  readonly item?: SiteItem['item'] & {};
  readonly content: Content | null;
  readonly move?: Record<string, string>;
  readonly upload?: string | undefined;
};
export type CreatePush = Omit<z.infer<typeof CreatePush>, 'changes'> & {
  readonly changes: readonly Change[];
};
export type PushResult = z.infer<typeof PushResult>;
