import { z } from 'zod';
import { escapeHtml, FITTED, isImage, MEDIA, picture } from '../../../engine/index.js';
import { Id } from '../../../platform/http/fields.js';
import { Problem } from '../../../platform/http/problem.js';
import { defineBlockType } from '../block-type.js';

const schema = z.strictObject({
  type: z.literal('image'),
  media: Id.describe("An image in the site's media library."),
  alt: z.string().max(1_000).optional().describe("The library's if absent. Empty for decoration."),
  caption: z.string().max(2_000).optional().describe('Plain text.'),
});

const IS_IMAGE = { content: { path: ['file', 'width'], gt: 0 } };

export const image = defineBlockType(schema, {
  render({ media, alt, caption = '' }, output) {
    output.computed((context) => {
      const file = context.record(MEDIA, media);
      if (!isImage(file)) return '';
      const legend = caption === '' ? '' : `<figcaption>${escapeHtml(caption)}</figcaption>`;
      return `<figure>${picture(file, { alt, style: FITTED }, context.basePath)}${legend}</figure>`;
    });
  },
  searchText: ({ caption = '' }) => caption,
  target: {
    idOf: ({ media }) => media.toLowerCase(),
    findAmong: (ids, { db, site }) =>
      // One that is only a draft counts, so that a page and its image can go live in one release.
      db.item.findMany({
        where: {
          id: { in: ids },
          siteId: site.id,
          type: 'media',
          deletedAt: null,
          OR: [{ draft: IS_IMAGE }, { published: IS_IMAGE }],
        },
        select: { id: true },
      }),
    notFound: (id) =>
      Problem.of('image-not-found', `The site's media library has no image with the id "${id}".`),
  },
});
