import { z } from 'zod';
import { LIMITS, type MenuItem } from '../../engine/index.js';
import { Id, ItemName, LinkUrl } from '../../platform/http/fields.js';

export const MOST_ITEMS = 500;

const Label = z.string().trim().min(1).max(200);

const MenuItemInput: z.ZodType<MenuItem> = z
  .strictObject({
    label: Label.optional().describe(
      "The page's menu title if absent. It is translated like a template's texts.",
    ),
    page: Id.optional().describe('The item follows the page, and its translations.'),
    url: LinkUrl.optional().describe('The path of a page stands for that page.'),
    path: z
      .string()
      .optional()
      .describe(
        "In answers: where the page's draft is. Without `page` and `url`, the item shows once a page is live there.",
      ),
    get children() {
      return z.array(MenuItemInput).max(MOST_ITEMS).optional();
    },
  })
  .refine(({ page, url }) => page === undefined || url === undefined, 'Give "page" or "url", not both')
  .describe(`An item with neither page nor URL is a heading. Items nest ${LIMITS.menuDepth} deep.`)
  .meta({ id: 'MenuItem' });

const fields = z.strictObject({ name: ItemName, items: z.array(MenuItemInput).max(MOST_ITEMS).optional() });

export const CreateMenu = fields.meta({
  id: 'CreateMenu',
  example: { name: 'footer', items: [{ label: 'Contact', url: 'mailto:hello@example.com' }] },
});
export const UpdateMenu = fields.partial().meta({ id: 'UpdateMenu', example: { items: [] } });

/** An item as a folder has it, where `page` is a path. */
const FiledItem: z.ZodType<MenuItem> = z
  .strictObject({
    label: Label.optional(),
    page: z
      .string()
      .max(2_000)
      .regex(/^\/(?!\/)/, 'Give a path, such as "/about"')
      .optional(),
    url: LinkUrl.optional(),
    get children() {
      return z.array(FiledItem).max(MOST_ITEMS).optional();
    },
  })
  .refine(({ page, url }) => page === undefined || url === undefined, 'Give "page" or "url", not both');
export const MenuFile = z.strictObject({ items: z.array(FiledItem).max(MOST_ITEMS).default([]) });

export const MenuContent = z.object({ name: z.string(), items: z.array(MenuItemInput) });

export type UpdateMenu = z.infer<typeof UpdateMenu>;
export type MenuContent = z.infer<typeof MenuContent>;
