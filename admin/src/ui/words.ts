/** "1 page", "12,000 pages" */
export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** The admin's address of a layout, component, page or release. */
export function addressOf({
  type,
  id,
}: {
  type: 'layout' | 'component' | 'page' | 'release';
  id: string;
}): string {
  return `/${type}s/${encodeURIComponent(id)}`;
}
