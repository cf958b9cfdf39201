import { z } from 'zod';
import { LAYOUT_HELPERS } from '../../engine/index.js';
import { Id, ItemType } from '../../platform/http/fields.js';
import { listOf, TextPagedQuery } from '../../platform/http/paging.js';

export const Vocabulary = z
  .object({
    helpers: z.array(z.object({ name: z.string(), usage: z.string() })).describe('They compute a value.'),
    blocks: z.array(z.string()).describe('The helpers that choose or repeat.'),
    data: z
      .record(z.string(), z.array(z.string()))
      .describe('The fields of `page`, `site`, `site.settings` and `layout`.'),
    variables: z.array(z.string()).describe('What may follow "@" in `each` and `placeholders`.'),
  })
  .meta({ id: 'Vocabulary' });

export const Code = z
  .object({
    codeBehind: z.array(
      z.object({
        name: z.string(),
        kind: ItemType.exclude(['asset']),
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

export const LayoutOutline = z
  .object({ revision: z.int(), source: z.string(), tags: z.array(LayoutTag) })
  .meta({ id: 'LayoutOutline' });

export const UsingPageQuery = TextPagedQuery.extend({
  q: z.string().max(200).optional().describe('Part of the title or path.'),
});

const UsingPage = z.object({ id: Id, path: z.string(), title: z.string() }).meta({ id: 'UsingPage' });
export const UsingPageList = listOf(UsingPage);

export type Vocabulary = z.infer<typeof Vocabulary>;
export type Code = z.infer<typeof Code>;
export type LayoutOutline = z.infer<typeof LayoutOutline>;
export type UsingPageQuery = z.infer<typeof UsingPageQuery>;
export type UsingPage = z.infer<typeof UsingPage>;
