/** An attribute as its author wrote it. Offsets count in the text of the start tag. */
export interface Attribute {
  readonly name: string;
  /** Source text, without its quotes. */
  readonly value: string;
  readonly quote: string;
  /** Where the white space before the name begins. */
  readonly start: number;
  /** Where the value begins, its quote included. */
  readonly valueStart: number;
  readonly end: number;
}

const ATTRIBUTE =
  /[\t\n\f\r /]*([^\t\n\f\r />][^\t\n\f\r />=]*)(?:[\t\n\f\r ]*=[\t\n\f\r ]*("[^"]*"|'[^']*'|[^\t\n\f\r >]*))?/y;

export function nameEnd(startTag: string): number {
  return startTag.search(/[\t\n\f\r />]/);
}

/** `startTag` is one whole tag. */
export function readAttributes(startTag: string): Attribute[] {
  const attributes: Attribute[] = [];
  ATTRIBUTE.lastIndex = nameEnd(startTag);
  for (let match = ATTRIBUTE.exec(startTag); match; match = ATTRIBUTE.exec(startTag)) {
    const [, name = '', written = ''] = match;
    const quote = written.startsWith('"') || written.startsWith("'") ? written.charAt(0) : '';
    attributes.push({
      name: name.toLowerCase(),
      value: quote ? written.slice(1, -1) : written,
      quote,
      start: match.index,
      valueStart: ATTRIBUTE.lastIndex - written.length,
      end: ATTRIBUTE.lastIndex,
    });
  }
  return attributes;
}
