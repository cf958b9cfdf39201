/** A Handlebars comment or tag. Close enough for colours and completion; the server has the last word. */
export const TAG = /(?<!\\)\{\{~?!--[^]*?--~?\}\}|(?<!\\)\{\{+(?:(?!\{\{)[^])*?\}\}+/g;

/** The name of the innermost block that `text` leaves open. */
export function openBlockOf(text: string): string | undefined {
  const open: string[] = [];
  for (const [tag] of text.matchAll(TAG)) {
    const [, sign, name = ''] = /^\{\{~?([#/])\s*(\w+)/.exec(tag) ?? [];
    if (sign === '#') open.push(name);
    if (sign === '/') open.pop();
  }
  return open.at(-1);
}

/** The names that a template gives to `asset`, in lower case. */
export function assetNamesIn(source: string): string[] {
  const names = (source.match(TAG) ?? []).flatMap((tag) => [...tag.matchAll(/\basset\s+["']([^"']+)/g)]);
  return names.map(([, name = '']) => name.toLowerCase());
}
