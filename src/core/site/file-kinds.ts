/** Which of a site's files may be served. Whatever is not known to be harmless is not. */

const endings = (list: string): RegExp => new RegExp(`\\.(?:${list.replaceAll(' ', '|')})$`, 'i');

/** What pages load for themselves. */
export const EMBEDDED = endings(
  'css js mjs htc png jpg jpeg jfif gif webp avif svg ico cur bmp apng woff woff2 ttf otf eot',
);
const DOCUMENTS = endings(
  'html htm xhtml txt pdf rtf doc docx xls xlsx ppt pptx pps ppsx odt ods odp epub ics vcf kml kmz gpx rss atom webmanifest ' +
    'tif tiff mp3 m4a wav ogg oga wma mid flac mp4 m4v webm ogv mov avi wmv mpg mpeg flv swf vtt srt wasm',
);
/** These may as well be a site's private data, so they are served only if something public names them. */
const DATA = endings('json geojson xml xsl xslt csv map zip gz 7z rar less');
const WELL_KNOWN = /^(?:sitemap|browserconfig|crossdomain|opensearch|rss|atom|feed)\.xml$|^manifest\.json$/i;
const SETTINGS =
  /(?:^|\/)(?:(?:appsettings|package|bower|composer|[tj]sconfig|bundleconfig|compilerconfig|launchsettings|libman|secrets?|credentials|connectionstrings|project\.assets)\b[^/]*\.(?:json|xml)|(?:gulpfile|gruntfile|[^/]*\.config)\.[mc]?js|[^/]*\.filelistabsolute\.txt)$/i;

/** Dot-files, and what builds, packages and other tools leave beside a site. None of it is even read. */
export const CLUTTER = /(?:^|\/)(?:\.[^/]*(?:\/|$)|(?:__MACOSX|_vti_\w+|bin)\/|obj\/(?:debug|release)\/)/i;
/** IIS never served these. */
export const SERVER_FOLDERS = /(?:^|\/)App_(?:Data|Code|Start|Browsers|\w+Resources|WebReferences)\//i;
/** Of a package's many files, a site needs a few. */
export const PACKAGES = /(?:^|\/)(?:node_modules|bower_components)\/|^packages\/[^/]+\.\d+\.\d[^/]*\//i;

/** Whether a file is the site's own work, and not left there by a tool or a package. */
export function isSitesOwn({ path }: { readonly path: string }): boolean {
  return !CLUTTER.test(path) && !PACKAGES.test(path);
}

export function servingOf(path: string): 'always' | 'if-named' | 'never' {
  if (CLUTTER.test(path) || SERVER_FOLDERS.test(path) || SETTINGS.test(path)) return 'never';
  if (EMBEDDED.test(path) || DOCUMENTS.test(path)) return PACKAGES.test(path) ? 'if-named' : 'always';
  if (WELL_KNOWN.test(path)) return 'always';
  return DATA.test(path) ? 'if-named' : 'never';
}

const SERVER_SOURCE = /<%@|<\?php\b|<[a-z][^<>]{0,500}\brunat\s*=[\s"']*server/i;
/** In a script, such a block is most often a template for the browser. */
const SCRIPT_OR_BLOCK = /<script\b[^]*?(?:<\/script|$)|<%/gi;

/** Where HTML holds what a server should have run, or -1. */
export function findServerSource(html: string): number {
  const block = Array.from(html.matchAll(SCRIPT_OR_BLOCK)).find(([found]) => found === '<%')?.index;
  return block !== undefined && html.includes('%>', block) ? block : html.search(SERVER_SOURCE);
}
