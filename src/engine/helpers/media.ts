import { factsOf, MediaAddresses } from '../media/addresses.js';
import { isImage, MEDIA, type MediaFile } from '../site/media/files.js';
import { picture } from '../site/media/pictures.js';
import { type Ratio, RATIOS, variantNear } from '../media/variants.js';
import { listNames } from '../basics/names.js';
import type { PropertyValues } from '../basics/properties.js';
import { isMissing, readText, toNumber, unusable } from '../basics/values.js';
import type { TemplateHost, ValueHelper } from '../evaluation/host.js';

const ID_LENGTH = 36;
const LOADINGS = ['lazy', 'eager'] as const;

/** Null for anything but the id of one of the site's files, so that a file that has gone breaks no page. */
export function mediaWithId(id: unknown, { context }: TemplateHost): MediaFile | null {
  return typeof id === 'string' && id.length === ID_LENGTH ? context.record(MEDIA, id) : null;
}

function oneOf<Choice extends string>(
  choices: readonly Choice[],
  value: unknown,
  helper: string,
  option: string,
): Choice | undefined {
  const choice = choices.find((one) => one === value);
  if (choice !== undefined || isMissing(value)) return choice;
  throw unusable(helper, `one of ${listNames(choices, choices.length)} as its ${option}`, value);
}

function imageChoices({ ratio, loading }: PropertyValues): { ratio?: Ratio; loading?: 'lazy' | 'eager' } {
  return {
    ratio: oneOf(RATIOS, ratio, 'image', 'ratio'),
    loading: oneOf(LOADINGS, loading, 'image', 'loading'),
  };
}

function mediaChoices({ ratio, width }: PropertyValues): { ratio?: Ratio; width?: number } {
  return {
    ratio: oneOf(RATIOS, ratio, 'media', 'ratio'),
    width: isMissing(width) ? undefined : toNumber(width, 'media'),
  };
}

export const MEDIA_HELPERS: Record<string, ValueHelper> = {
  image: {
    usage: 'id sizes="50vw" ratio="16:9" alt="…" class="…" loading="eager"',
    arity: [1, 1],
    options: ['sizes', 'ratio', 'alt', 'class', 'loading'],
    writesMarkup: true,
    checkWritten: (_, options) => void imageChoices(options),
    call([id], options, host) {
      const choices = imageChoices(options);
      const file = mediaWithId(id, host);
      if (!isImage(file)) return '';
      const text = (value: unknown): string | undefined =>
        isMissing(value) ? undefined : readText(value, host);
      const alt = options.alt === '' ? '' : text(options.alt);
      const words = { alt, sizes: text(options.sizes), class: text(options.class) };
      const html = picture(file, { ...choices, ...words }, host.context.basePath);
      host.context.budget.handleText(html.length);
      return html;
    },
  },
  media: {
    usage: 'id width=640 ratio="16:9"',
    arity: [1, 1],
    options: ['width', 'ratio'],
    checkWritten: (_, options) => void mediaChoices(options),
    call([id], options, host) {
      const { width, ratio } = mediaChoices(options);
      const file = mediaWithId(id, host);
      if (file === null) return null;
      const { basePath } = host.context;
      const facts = factsOf(file, basePath);
      const variant =
        (width ?? ratio) === undefined ? undefined : variantNear(file, width ?? Infinity, ratio);
      if (variant === undefined) return facts;
      const url = new MediaAddresses(file, basePath, ratio).url(variant);
      return {
        ...facts,
        url,
        width: variant.width,
        height: variant.height,
        type: `image/${variant.format}`,
        size: null,
      };
    },
  },
};
