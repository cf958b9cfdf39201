/** The HTML of the library's images. */
import { listNames } from '../../basics/names.js';
import type { PropertyValues } from '../../basics/properties.js';
import { isMissing, toNumber, unusable } from '../../basics/values.js';
import { readText, type TemplateHost, type ValueHelper } from '../../evaluation/host.js';
import type { TemplateContext } from '../../evaluation/template-context.js';
import { attributeList } from '../plain-tags.js';
import {
  croppedSize,
  factsOf,
  formatsOf,
  type ImageFile,
  isImage,
  MEDIA,
  MEDIA_FOLDER,
  MediaAddresses,
  type MediaFile,
  type Ratio,
  RATIOS,
  type Size,
  variantNear,
  variantsOf,
} from './files.js';

export interface PictureOptions {
  readonly ratio?: Ratio | undefined;
  readonly sizes?: string | undefined;
  /** The library's if absent. Empty for decoration. */
  readonly alt?: string | undefined;
  readonly class?: string | undefined;
  readonly loading?: 'lazy' | 'eager' | undefined;
  readonly style?: string;
}

const SRC_WIDTH = 1280;
/** Whatever an editor chooses stays inside its placeholder, with no help from the stylesheet. */
export const FITTED = 'max-width:100%;height:auto';

/** Sanitised HTML has every attribute in double quotes, and no quote or angle bracket inside one. */
const IMAGE_TAG = /<img\s[^<>]*>/g;
const SOURCE = new RegExp(String.raw`\ssrc="(?:/[^"/]+)*?${MEDIA_FOLDER}([\da-f-]{36})/[^"/]*"`);

const sizesUpTo = ({ width }: Size): string => `(max-width: ${width}px) 100vw, ${width}px`;

export function picture(file: ImageFile, options: PictureOptions, basePath: string): string {
  const { ratio, alt = file.alt, loading = 'lazy' } = options;
  const addresses = new MediaAddresses(file, basePath, ratio);
  const sets = formatsOf(file).map((format) => ({ format, variants: variantsOf(file, format, ratio) }));
  const fallback = sets.pop();
  const size = fallback?.variants.at(-1) ?? croppedSize(file, ratio);
  const sizes = options.sizes ?? sizesUpTo(size);
  const { x, y } = file.focalPoint;
  const isCutByBrowser = fallback === undefined && ratio !== undefined;
  const styles = [
    options.style ?? [],
    isCutByBrowser ? `aspect-ratio:${ratio.replace(':', '/')};object-fit:cover` : [],
    // For a stylesheet that crops with object-fit.
    (ratio === undefined || isCutByBrowser) && (x !== 50 || y !== 50) ? `object-position:${x}% ${y}%` : [],
  ].flat();
  const sources = sets.map(
    ({ format, variants }) =>
      `<source${attributeList({ type: `image/${format}`, srcset: addresses.srcset(variants), sizes })}>`,
  );
  const image = attributeList({
    src: addresses.url(variantNear(file, SRC_WIDTH, ratio)),
    ...(fallback && { srcset: addresses.srcset(fallback.variants), sizes }),
    width: size.width,
    height: size.height,
    alt,
    class: options.class,
    style: styles.join(';') || undefined,
    loading,
    decoding: 'async',
  });
  return `<picture>${sources.join('')}<img${image}></picture>`;
}

/** Gives WebP sizes to each image in rich text that has a permalink as its source. What its author wrote stays. */
export function withResponsiveImages(html: string, context: TemplateContext): string {
  if (!html.includes(MEDIA_FOLDER)) return html;
  return html.replace(IMAGE_TAG, (tag) => {
    const has = (name: string): boolean => tag.includes(` ${name}="`);
    const id = has('srcset') ? undefined : SOURCE.exec(tag)?.[1];
    const file = id === undefined ? null : context.record(MEDIA, id);
    if (!isImage(file)) return tag;
    const variants = variantsOf(file, 'webp');
    const size = variants.at(-1) ?? file;
    const srcset = new MediaAddresses(file, context.basePath).srcset(variants);
    const isSized = ['width', 'height', 'style'].some(has);
    const added = {
      ...(variants.length > 0 && { srcset, sizes: sizesUpTo(size) }),
      ...(!isSized && { width: size.width, height: size.height, style: FITTED }),
      alt: file.alt,
      loading: 'lazy',
    };
    return `${tag.slice(0, -1)}${attributeList(Object.fromEntries(Object.entries(added).filter(([name]) => !has(name))))}>`;
  });
}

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
      const type = `image/${variant.format}`;
      return { ...facts, url, width: variant.width, height: variant.height, type, size: null };
    },
  },
};
