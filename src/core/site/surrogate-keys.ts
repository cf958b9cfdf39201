/** What a CDN files a site, its settings or one of its items under. */
export function surrogateKey(kind: string, id: string): string {
  return `${kind}-${id.slice(0, 8)}`;
}
