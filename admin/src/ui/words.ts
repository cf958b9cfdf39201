/** "1 page", "12,000 pages" */
export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** "Layout" */
export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** A name that differs by a suffix: "card-copy", "site-copy.css". */
export function withSuffix({ type, name }: { type: string; name: string }, suffix: string): string {
  return type === 'asset' ? name.replace(/(?=\.\w+$)/, suffix) : name + suffix;
}
