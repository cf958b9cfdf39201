import type { PropertyValues } from '../basics/properties.js';
import { isMissing } from '../basics/values.js';
import type { TemplateHost, ValueHelper } from '../evaluation/host.js';
import { translationsOf } from './languages.js';
import { Paging } from './listings.js';
import { MediaAddresses, variantNear } from './media/files.js';
import { mediaWithId } from './media/pictures.js';
import {
  currentPage,
  feedPathOf,
  localesOf,
  NOT_FOUND_PATH,
  PAGE_PARAMETER,
  readPath,
  translatedPageAt,
  urlOfPath,
} from './pages.js';
import { startTag } from './plain-tags.js';

const SHARED_IMAGE_WIDTH = 1200;

/** Nothing, if one of the attributes is empty. */
function tag(name: 'meta' | 'link', attributes: Readonly<Record<string, string | undefined>>): string[] {
  return Object.values(attributes).some(isMissing) ? [] : [startTag(name, attributes)];
}

/** As browsers need it where the site has no origin, and as search engines do where it has. */
function absolute(url: string, { context }: TemplateHost): string {
  context.reads.site.add('origin');
  return url.startsWith('/') ? (context.site.origin ?? '') + url : url;
}

/** Each page of a listing is a page of its own to a search engine. Which it is, only the rest of the render can tell. */
function canonicalOf(host: TemplateHost): string {
  const { context } = host;
  const { canonical, path } = currentPage(host);
  if (typeof canonical === 'string')
    return absolute(canonical.startsWith('/') ? urlOfPath(canonical, context) : canonical, host);
  const number = context.plugin(Paging).number();
  return absolute(urlOfPath(path, context), host) + (number > 1 ? `?${PAGE_PARAMETER}=${number}` : '');
}

function alternates(host: TemplateHost): string[] {
  const { context } = host;
  const translations = translationsOf(host);
  if (translations.length < 2) return [];
  context.reads.site.add('defaultLocale');
  return translations.flatMap(({ locale, path }) => {
    const href = absolute(urlOfPath(path, context), host);
    const names = locale === context.site.defaultLocale ? [locale, 'x-default'] : [locale];
    return names.flatMap((hreflang) => tag('link', { rel: 'alternate', hreflang, href }));
  });
}

function feedLink(path: unknown, host: TemplateHost): string[] {
  const page = isMissing(path)
    ? undefined
    : translatedPageAt(readPath(path, 'seo', host), localesOf(host), host);
  if (page === undefined) return [];
  const href = urlOfPath(feedPathOf(page.path), host.context);
  return tag('link', { rel: 'alternate', type: 'application/atom+xml', title: page.title || 'Feed', href });
}

/** Those who show shared links need a whole address, and take no SVG. */
function sharedImage(host: TemplateHost): string[] {
  const file = mediaWithId(currentPage(host).image, host);
  const variant = file === null ? undefined : variantNear(file, SHARED_IMAGE_WIDTH);
  if (file === null || variant === undefined) return [];
  const url = absolute(new MediaAddresses(file, host.context.basePath).url(variant), host);
  if (url.startsWith('/')) return [];
  const facts = { '': url, ':width': variant.width, ':height': variant.height, ':alt': file.alt };
  return [
    ...Object.entries(facts).flatMap(([name, value]) =>
      tag('meta', { property: `og:image${name}`, content: String(value) }),
    ),
    ...tag('meta', { name: 'twitter:card', content: 'summary_large_image' }),
  ];
}

function seoTags(options: PropertyValues, host: TemplateHost): string[] {
  const { site, reads } = host.context;
  const { title, description, locale, path, noIndex } = currentPage(host);
  if (path === NOT_FOUND_PATH) return [];
  reads.site.add('name');
  const canonical = canonicalOf(host);
  const openGraph = {
    type: 'website',
    title,
    description,
    url: canonical.startsWith('/') ? undefined : canonical,
    site_name: site.name,
    locale: locale.replaceAll('-', '_'),
  };
  return [
    ...tag('meta', { name: 'description', content: description }),
    ...(noIndex === true
      ? tag('meta', { name: 'robots', content: 'noindex' })
      : tag('link', { rel: 'canonical', href: canonical })),
    ...alternates(host),
    ...feedLink(options.feed, host),
    ...Object.entries(openGraph).flatMap(([name, content]) =>
      tag('meta', { property: `og:${name}`, content }),
    ),
    ...sharedImage(host),
  ];
}

export const SEO_HELPERS: Record<string, ValueHelper> = {
  seo: {
    usage: 'feed="/news"',
    arity: [0, 0],
    options: ['feed'],
    writesMarkup: true,
    call: (_, options, host) => seoTags(options, host).join('\n'),
  },
};
