/** The HTML of the library's images. */
import { attributeList } from '../plain-tags.js';
import type { RenderContext } from '../../tree/render-context.js';
import { MEDIA_FOLDER, MediaAddresses } from '../../media/addresses.js';
import { type ImageFile, isImage, MEDIA } from './files.js';
import { croppedSize, formatsOf, type Ratio, type Size, variantNear, variantsOf } from '../../media/variants.js';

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
export function withResponsiveImages(html: string, context: RenderContext): string {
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
