import { z } from 'zod';
import { schemaName } from '../../core/items/kind.js';
import { findLayout, findNamed } from '../../core/items/named-items.js';
import { referencesReaching } from '../../core/references/dependants.js';
import { pointsAt } from '../../core/references/references.js';
import { siteData } from '../../core/site/site.js';
import { compileAhead } from '../../core/templates/compile-ahead.js';
import { loaded, NAMED_TYPES } from '../../core/templates/design.js';
import { readSource } from '../../core/templates/source-jobs.js';
import { route } from '../../core/work/routes.js';
import type { Work } from '../../core/work/work.js';
import { foldCase, LAYOUT_HELPERS, VOCABULARY } from '../../engine/index.js';
import { ComposedType, Id } from '../../platform/http/fields.js';
import { type List, listOf, TextPagedQuery, toList } from '../../platform/http/paging.js';

const Vocabulary = z
  .object({
    helpers: z.array(z.object({ name: z.string(), usage: z.string() })).describe('They compute a value.'),
    blocks: z.array(z.string()).describe('The helpers that choose or repeat.'),
    data: z
      .record(z.string(), z.array(z.string()))
      .describe('The fields of `page`, `site`, `site.settings` and `layout`.'),
    variables: z.array(z.string()).describe('What may follow "@" in `each` and `placeholders`.'),
  })
  .meta({ id: 'Vocabulary' });

const Code = z
  .object({
    codeBehind: z.array(
      z.object({
        name: z.string(),
        kind: ComposedType.exclude(['asset']),
        handlers: z
          .array(z.string())
          .describe('The methods that markup may name in `onserverclick` and the like.'),
      }),
    ),
    controls: z.array(z.string()).describe('Custom controls, by what follows "app:" in their tag.'),
    routes: z
      .array(
        z.object({
          name: z.string(),
          path: z.string(),
          layout: z.string(),
          placeholders: z.array(z.string()),
          components: z.array(z.string()),
        }),
      )
      .describe('Those that declare a layout. Each counts on every site that has that layout live.'),
  })
  .meta({ id: 'Code' });

const Span = z.object({
  start: z.int().describe('An offset in `source`, in UTF-16 code units.'),
  end: z.int().describe('The first offset outside.'),
});

const LayoutTag = Span.extend({
  helper: z.enum(LAYOUT_HELPERS),
  name: z.string().nullable().describe('Null for `placeholders`, and for a bare `placeholder` inside it.'),
  body: Span.nullable().describe("What stands between a block's two tags."),
  enclosed: z.boolean().describe('It stands inside a block other than `content`.'),
  inBody: z.boolean().describe('It declares a place for what visitors read, outside the head and any tag.'),
}).meta({ id: 'LayoutTag' });

const LayoutOutline = z
  .object({ revision: z.int(), source: z.string(), tags: z.array(LayoutTag) })
  .meta({ id: 'LayoutOutline' });

const UsingPageQuery = TextPagedQuery.extend({
  q: z.string().max(200).optional().describe('Part of the title or path.'),
});

const UsingPage = z.object({ id: Id, path: z.string(), title: z.string() }).meta({ id: 'UsingPage' });
const UsingPageList = listOf(UsingPage);

type Vocabulary = z.infer<typeof Vocabulary>;
type Code = z.infer<typeof Code>;
type LayoutOutline = z.infer<typeof LayoutOutline>;
type UsingPageQuery = z.infer<typeof UsingPageQuery>;
type UsingPage = z.infer<typeof UsingPage>;

export const STUDIO_ROUTES = [
  route({
    id: 'readVocabulary',
    at: 'GET template-vocabulary',
    summary: 'List the helpers and data that templates may use',
    role: 'viewer',
    answer: Vocabulary,
    run: (work) => Promise.resolve(vocabularyOf(work)),
  }),
  route({
    id: 'readCode',
    at: 'GET code',
    summary: 'List the code-behind classes, custom controls and routes that the application has registered',
    role: 'viewer',
    answer: Code,
    run: (work) => Promise.resolve(codeOf(work)),
  }),
  route({
    id: 'readLayoutOutline',
    at: 'GET layouts/:name/outline',
    summary: "Find the placeholders and content blocks in a layout's draft source",
    role: 'viewer',
    answer: LayoutOutline,
    problems: ['not-found'],
    run: (work, { reference }) => outlineLayout(work, reference),
  }),
  ...NAMED_TYPES.map((type) =>
    route({
      id: `list${schemaName({ noun: type })}Pages`,
      at: `GET ${type}s/:name/pages`,
      summary: `Search the pages whose drafts use the ${type}, at any remove`,
      role: 'viewer',
      answer: UsingPageList,
      problems: ['not-found'],
      query: UsingPageQuery,
      run: async (work, { reference, query }) =>
        pagesUsing(work, (await findNamed(work, type, reference)).id, query),
    }),
  ),
];

function vocabularyOf({ site }: Work): Vocabulary {
  const settings = Object.keys(siteData(site).settings);
  return { ...VOCABULARY, data: { ...VOCABULARY.data, 'site.settings': settings } };
}

/** Field by field, since the application's own objects may hold more than they declare. */
function codeOf({ application }: Work): Code {
  return {
    codeBehind: application.codeBehind.map(({ name, kind, handlers }) => ({
      name,
      kind,
      handlers: [...handlers],
    })),
    controls: [...application.controls],
    routes: application.routes.map(({ name, path, layout, placeholders, components }) => ({
      name,
      path,
      layout,
      placeholders: [...placeholders],
      components: [...components],
    })),
  };
}

async function outlineLayout(work: Work, reference: string): Promise<LayoutOutline> {
  const { id, draft } = await findLayout(work, reference);
  const { drafts } = await work.design();
  await compileAhead(drafts, [id]);
  const { declarations } = loaded(drafts.layouts, id).compiled();
  const inBody = new Map(declarations.map((declared) => [declared.name?.name ?? null, declared.inBody]));
  const tags = (await readSource('layoutTagsOf', draft.source)).map((tag) => ({
    ...tag,
    inBody: tag.helper !== 'content' && inBody.get(tag.name) === true,
  }));
  return { revision: draft.number, source: draft.source, tags };
}

/** The pages that use a layout, component or asset when everything is taken as its draft, by path. */
async function pagesUsing(
  work: Work,
  id: string,
  { cursor = '', limit, q = '' }: UsingPageQuery,
): Promise<List<UsingPage>> {
  const { drafts } = await work.design();
  const ways = referencesReaching(work.site, drafts, drafts.withDependants([id]).keys());
  const rows = await work.db.$queryRaw<(UsingPage & { key: string })[]>`
    SELECT p.id, p.draft_path_key AS key, r.path, r.title
    FROM pages p JOIN page_revisions r ON r.id = p.draft_revision_id
    WHERE p.site_id = ${work.site.id}::uuid AND p.draft_path_key > ${cursor}
      AND ${pointsAt('r.id', [...ways.keys()])}
      AND (strpos(p.draft_path_key, ${foldCase(q)}) > 0 OR strpos(lower(r.title), lower(${q})) > 0)
    ORDER BY p.draft_path_key LIMIT ${limit + 1}`;
  return toList(rows, { limit }, 'key', (row) => ({ id: row.id, path: row.path, title: row.title }));
}
