const PREVIEW_SECRET = /(\/_masterpage\/preview\/|^\/api\/previews\/)[^/]+/i;

/** A request's path, without its query and without a preview's token or pass, which would open drafts to a reader. */
export function loggedPath(url = ''): string {
  return url.replace(/\?.*/s, '').replace(PREVIEW_SECRET, '$1…');
}
