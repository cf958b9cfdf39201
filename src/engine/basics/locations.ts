/** Where a site and the page being shown are, as the browser sees them. */
export interface Location {
  /** What stands before every page's path: empty, or with a leading slash and no trailing one. */
  readonly basePath: string;
  /** The whole path that was asked for. Absent when the output may be shown at any address. */
  readonly requestPath: string | undefined;
}

/** Turns a leading "~/" into the site's root. Any other URL stays as it is. */
export function resolveUrl(url: string, { basePath }: Location): string {
  // Two slashes would start a host, and a browser skips tabs and line ends between them.
  return url === '~' || url.startsWith('~/') ? `${basePath}/${url.slice(2).replace(/^[/\\\s]+/, '')}` : url;
}

/** As resolveUrl, but relative to the page, so that it also holds behind a proxy that adds a prefix. */
export function resolveClientUrl(url: string, location: Location): string {
  const rooted = resolveUrl(url, location);
  if (rooted === url || location.requestPath === undefined) return rooted;

  const pathEnd = rooted.search(/[?#]|$/);
  const [target, folders] = [
    rooted.slice(0, pathEnd).split('/'),
    location.requestPath.split('/').slice(0, -1),
  ];
  let shared = 0;
  while (shared < folders.length && shared < target.length - 1 && folders[shared] === target[shared])
    shared++;
  const relative = '../'.repeat(folders.length - shared) + target.slice(shared).join('/');
  // Nothing would mean the page itself, a slash the host's root, and a colon a scheme.
  return (/^(?:$|\/|[^/]*:)/.test(relative) ? './' : '') + relative + rooted.slice(pathEnd);
}
