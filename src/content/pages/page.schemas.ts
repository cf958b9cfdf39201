import { z } from 'zod';
import { Block, NewBlock } from '../../core/blocks/blocks.js';
import { Html } from '../../core/blocks/types/html.js';
import { CLIENT_ID_MODES, RESPONSE_ENCODINGS, SESSION_MODES } from '../../engine/index.js';
import {
  AllowUnplaced,
  ChoicesWithoutMove,
  CodeBehind,
  Description,
  Id,
  ItemState,
  Locale,
  Move,
  Overtake,
  Publish,
  Reference,
  Status,
  ThemeName,
} from '../../platform/http/fields.js';
import { listOf, TextPagedQuery } from '../../platform/http/paging.js';
import { Property } from '../../platform/http/properties.js';

const Contents = z
  .record(Reference, z.union([Html, NewBlock, z.array(z.union([Html, NewBlock]))]).nullable())
  .describe(
    "Blocks by placeholder name or id. A string stands for one html block. An empty list blanks the placeholder's " +
      'default, null brings the default back, and a placeholder that is not mentioned keeps what it has.',
  );

const Path = z
  .string()
  .min(1)
  .describe('Such as "/about". Any script; letter case is kept but never compared.');
const Title = z.string().max(500);

const OPTIONS = {
  theme: ThemeName.describe("One of the site's themes. The only option that an editor may set."),
  session: z.enum(SESSION_MODES).describe("What the page's code may do with the visitor's session state."),
  validateRequest: z.boolean().describe("Keeps visitors' input that looks like markup away from code."),
  encoding: z.enum(RESPONSE_ENCODINGS).describe('Of the response.'),
  clientIdMode: z.enum(CLIENT_ID_MODES).describe('How server controls get their `id` attributes.'),
};

const PageOptions = z
  .object(OPTIONS)
  .partial()
  .describe(
    "Only those that were chosen. The rest are the code-behind class's defaults, or else the server's.",
  )
  .meta({ id: 'PageOptions' });

const OptionChanges = z
  .strictObject({
    theme: OPTIONS.theme.nullish(),
    session: OPTIONS.session.nullish(),
    validateRequest: OPTIONS.validateRequest.nullish(),
    encoding: OPTIONS.encoding.nullish(),
    clientIdMode: OPTIONS.clientIdMode.nullish(),
  })
  .describe('Merged by key. Null takes a choice away, which brings the default back.');

const DETAILS = {
  menuTitle: z.string().max(200).describe('For menus and breadcrumbs. Empty for the title.'),
  showInMenus: z.boolean().describe('In the menus that the page tree gives.'),
  date: z
    .string()
    .max(40)
    .nullable()
    .describe("ISO 8601, in the site's time zone unless it has an offset. Null for its first publish."),
  image: Id.nullable().describe('An image in the media library, for listings and for links that are shared.'),
  canonical: z
    .string()
    .trim()
    .max(2_000, { abort: true })
    .refine(
      (url) => url.startsWith('/') || (/^https?:\/\/\S+$/i.test(url) && URL.canParse(url)),
      'Give a path, or an address that starts with "https://"',
    )
    .nullable()
    .describe('The address that search engines should list instead of this one.'),
  noIndex: z
    .boolean()
    .describe("Keeps it out of search engines, the sitemap, feeds and the site's own search."),
};

const Fields = z.record(z.string().max(100), z.unknown());

const fields = z.strictObject({
  path: Path,
  title: Title,
  layout: Reference.describe("The layout's name or id."),
  contents: Contents.optional(),
  description: Description.optional(),
  locale: Locale.optional().describe("One of the site's locales. Its default locale if absent."),
  translationOf: Id.nullish().describe(
    'A page that says the same in another locale. Null for none. This has no draft.',
  ),
  ...z.object(DETAILS).partial().shape,
  fields: Fields.optional().describe(
    'Values for the fields that its layouts declare. Merged by name; null takes one away.',
  ),
  codeBehind: CodeBehind.optional(),
  options: OptionChanges.optional(),
  publish: Publish.optional(),
  allowUnplaced: AllowUnplaced.optional(),
});

export const CreatePage = fields
  .extend({
    path: Path.optional().describe(
      'Such as "/about". Any script. If absent, a free one is made from the title.',
    ),
    under: Path.optional().describe('Where a path that is made from the title goes. "/" if absent.'),
  })
  .refine(({ path, under }) => path === undefined || under === undefined, 'Give "path" or "under", not both')
  .meta({
    id: 'CreatePage',
    example: {
      path: '/hello',
      title: 'Hello',
      layout: 'grid',
      contents: { ContentPlaceHolder1: '<h1>Hello</h1>' },
      publish: true,
    },
  });

export const UpdatePage = fields
  .partial()
  .extend({
    ...ChoicesWithoutMove.shape,
    move: Move.optional().describe(
      'Moves blocks before `contents` applies. A source is a name or a `placeholderId`.',
    ),
    discard: z
      .array(Id)
      .max(5_000)
      .optional()
      .describe('The `placeholderId`s of unplaced content to leave out of the new draft.'),
    allowUnfinished: z
      .boolean()
      .optional()
      .describe(
        'For saving as someone types: keep empty html blocks, and report missing or unsuitable properties in ' +
          '`warnings` instead of refusing them. Such a property renders with its default.',
      ),
  })
  .meta({ id: 'UpdatePage', example: { title: 'Hello again' } });

export const CopyPage = z.strictObject({
  path: Path.optional().describe('The path with "-copy" if absent.'),
  title: Title.optional(),
});

export const MovePages = z
  .strictObject({
    from: Path.describe('The path of a page, or one that has pages below it.'),
    to: Path,
    descendants: z.boolean().default(true).describe('Move the pages below `from` too.'),
    publish: z
      .boolean()
      .optional()
      .describe('Move the live addresses too, as one release. Other edits in the drafts stay unpublished.'),
    overtake: Overtake.optional(),
  })
  .meta({ id: 'MovePages', example: { from: '/hello', to: '/news/hello' } });

export const OrderPages = z
  .strictObject({
    under: Path,
    pages: z
      .array(Id)
      .min(1)
      .max(5_000)
      .describe('Pages directly below `under`. They come first, in this order.'),
  })
  .meta({ id: 'OrderPages' });

export const PagesMoved = z.object({
  path: z.string().describe('`to`, as it was stored.'),
  pageCount: z.int(),
  release: Id.nullable().describe('Null if no live address moved.'),
});

export const TreeQuery = TextPagedQuery.extend({
  under: Path.default('/').describe('Whose children to list. The home page is listed among those of "/".'),
});

export const PageQuery = TextPagedQuery.extend({
  q: z.string().max(200).optional().describe('Part of the title or path.'),
  status: Status.optional(),
  layout: Reference.optional().describe('Only pages whose draft uses this layout directly.'),
  locale: Locale.optional(),
  path: Path.optional().describe('Only the page at this path.'),
  under: Path.optional().describe('Only pages below this path.'),
});

const PageHeading = z.object({
  path: z.string(),
  title: z.string(),
  description: z.string(),
  locale: z.string(),
  layout: z.string(),
});

export const Unplaced = z
  .object({
    placeholder: z.string(),
    placeholderId: Id,
    layout: z.string().describe('The layout that had the placeholder.'),
    blocks: z.array(Block),
  })
  .meta({ id: 'Unplaced' });

export const PageContent = PageHeading.extend({
  codeBehind: z.string().nullable(),
  options: PageOptions,
  ...DETAILS,
  fields: Fields,
  contents: z.record(z.string(), z.array(Block)),
  unplaced: z.array(Unplaced).describe('Content whose placeholder has gone: kept, but not shown.'),
});

export const Page = ItemState.extend({
  ...PageContent.shape,
  publishedPath: z.string().nullable(),
  placeholders: z
    .array(
      z.object({
        id: Id,
        name: z.string(),
        live: z.boolean().describe('The live layout has it.'),
        inherits: z.boolean().describe('Left unfilled, it shows what the nearest page above has in it.'),
      }),
    )
    .describe("Those it can fill: its layout's, draft or live."),
  declaredFields: z
    .array(Property)
    .describe("The custom fields that its layout and that one's ancestors declare."),
  warnings: z
    .array(z.object({ field: z.string(), message: z.string() }))
    .optional()
    .describe('After a save: what the sanitiser took out, and what is unfinished.'),
}).meta({ id: 'Page' });

const PageSummary = ItemState.extend({ ...PageHeading.shape, publishedPath: z.string().nullable() }).meta({
  id: 'PageSummary',
});
export const PageList = listOf(PageSummary);

const PageNode = z
  .object({
    path: z.string(),
    page: PageSummary.nullable().describe(
      'Null for a folder: a path with pages below it, but none of its own.',
    ),
    descendantCount: z.int(),
  })
  .meta({ id: 'PageNode' });
export const PageNodeList = listOf(PageNode);

export type ContentsInput = z.infer<typeof Contents>;
export type CreatePage = z.infer<typeof CreatePage>;
export type UpdatePage = z.infer<typeof UpdatePage>;
export type CopyPage = z.infer<typeof CopyPage>;
export type MovePages = z.infer<typeof MovePages>;
export type OrderPages = z.infer<typeof OrderPages>;
export type PagesMoved = z.infer<typeof PagesMoved>;
export type TreeQuery = z.infer<typeof TreeQuery>;
export type PageNode = z.infer<typeof PageNode>;
export type PageQuery = z.infer<typeof PageQuery>;
export type PageContent = z.infer<typeof PageContent>;
export type Page = z.infer<typeof Page>;
export type PageSummary = z.infer<typeof PageSummary>;
