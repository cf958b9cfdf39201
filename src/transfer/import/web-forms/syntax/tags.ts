import type { Attributes, CodeNode, Directive, ElementNode } from './nodes.js';

const TAG_NAME = /<([\p{L}_][\p{L}\p{N}_:.-]{0,200})(?=[\s/>])/uy;
const ATTRIBUTE = /[\s,;]*([\p{L}_@:][\p{L}\p{N}_:.@-]{0,200})(?:(\s*=\s*)|(?=[\s/>]|%>))/uy;
const BARE_VALUE = /(?:[^\s"'<>/]|\/(?!\s*>)){0,2000}/y;
const BARE_DIRECTIVE_VALUE = /(?:[^\s"'<>%]|%(?!>)){0,2000}/y;
const DIRECTIVE_START = /<%\s*@\s*(?:(\w+)\b(?!\s*=))?/y;
const DIRECTIVE_END = /[\s,;]*%>/y;
const TAG_OR_CODE = /<[\p{L}/!%]/gu;
const TAG_END = /[\s,;]*(\/\s*)?>/y;
const MOST_ATTRIBUTES = 200;
/** Or each directive with an open quote mark would be read to the end of the file. */
const MOST_BLOCKS_IN_VALUE = 100;
const CODE_START = /<%(#:?|[=:$]|--|@)?/y;

export interface StartTag extends Pick<ElementNode, 'name' | 'tag' | 'attributes' | 'start' | 'end'> {
  readonly isEmpty: boolean;
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Undefined where no whole start tag is, which includes one with a code block or a control between its attributes. */
export function readStartTag(text: string, start: number): StartTag | undefined {
  const [opening, name = ''] = matchAt(TAG_NAME, text, start) ?? [];
  if (opening === undefined) return undefined;
  const { attributes, end } = readAttributes(text, start + opening.length, BARE_VALUE);
  const [closing, slash] = matchAt(TAG_END, text, end) ?? [];
  if (closing === undefined) return undefined;
  const isEmpty = slash !== undefined;
  return { name, tag: name.toLowerCase(), attributes, isEmpty, start, end: end + closing.length };
}

/**
 * A start tag that says runat="server" and cannot be read. Its quote marks cannot be trusted, so it is taken to end
 * at the last ">" before the next tag.
 */
export function readBrokenServerTag(text: string, start: number): { name: string; end: number } | undefined {
  const name = matchAt(TAG_NAME, text, start)?.[1];
  if (name === undefined) return undefined;
  let [at, end, isServer]: [number, number | undefined, boolean] = [start + 1, undefined, false];
  for (;;) {
    const next = matchAt(TAG_OR_CODE, text, at)?.index ?? text.length;
    const stretch = text.slice(at, next);
    const [close, runat] = [stretch.lastIndexOf('>'), stretch.search(/\brunat\s*=[\s"']*server/i)];
    isServer ||= runat >= 0 && (close > runat || (close < 0 && end === undefined));
    if (close >= 0) end = at + close + 1;
    const code = text.startsWith('<%', next) ? readCode(text, next) : undefined;
    if (code === undefined) return isServer ? { name, end: end ?? next } : undefined;
    at = code.end;
  }
}

/** The directive that a block is, if it is one. A code block in one of its values does not end it. */
export function readDirective(text: string, block: CodeNode): Directive | undefined {
  const { start } = block;
  const [whole, name = ''] = matchAt(DIRECTIVE_START, text, start) ?? [];
  if (whole === undefined) return undefined;
  const read = (within: string): ReturnType<typeof readAttributes> =>
    readAttributes(within, start + whole.length, BARE_DIRECTIVE_VALUE);
  const { attributes, end } = read(text);
  const closing = matchAt(DIRECTIVE_END, text, end);
  const directive = { name: name.toLowerCase(), start };
  return closing === null
    ? { ...directive, attributes: read(text.slice(0, block.end)).attributes, end: block.end }
    : { ...directive, attributes, end: end + closing[0].length };
}

/** As many as there are from `start` on. Of two with one name, the first counts. */
function readAttributes(text: string, start: number, bare: RegExp): { attributes: Attributes; end: number } {
  const attributes = new Map<string, { name: string; value: string }>();
  let end = start;
  for (let count = 0; count < MOST_ATTRIBUTES; count++) {
    const [whole, name = '', equals] = matchAt(ATTRIBUTE, text, end) ?? [];
    // A bare word that touches a quote mark is the rest of a value.
    if (whole === undefined || (count > 0 && whole === name)) break;
    const from = end + whole.length;
    const read = equals === undefined ? { value: '', end: from } : readValue(text, from, bare);
    if (read === undefined) break;
    if (!attributes.has(name.toLowerCase())) attributes.set(name.toLowerCase(), { name, value: read.value });
    end = read.end;
  }
  return { attributes, end };
}

/** A code block in a value may hold the very quote mark that the value stands in. */
function readValue(text: string, start: number, bare: RegExp): { value: string; end: number } | undefined {
  const quote = text.charAt(start);
  if (quote !== '"' && quote !== "'") {
    const end = text.startsWith('<%', start)
      ? readCode(text, start)?.end
      : start + (matchAt(bare, text, start)?.[0].length ?? 0);
    return end === undefined ? undefined : { value: text.slice(start, end), end };
  }
  const stop = quote === '"' ? /"|<%/g : /'|<%/g;
  let at: number | undefined = start + 1;
  for (let blocks = 0; at !== undefined && blocks <= MOST_BLOCKS_IN_VALUE; blocks++) {
    const found = matchAt(stop, text, at);
    if (found === null) break;
    if (found[0] === quote) return { value: text.slice(start + 1, found.index), end: found.index + 1 };
    at = readCode(text, found.index)?.end;
  }
  return undefined;
}

/** The block that starts with "<%" here, or undefined if it never ends. A directive comes as a statement after "@". */
export function readCode(text: string, start: number): CodeNode | undefined {
  const sign = matchAt(CODE_START, text, start)?.[1] ?? '';
  const closer = sign === '--' ? '--%>' : '%>';
  const from = start + 2 + (sign === '@' ? 0 : sign.length);
  const close = text.indexOf(closer, from);
  if (close < 0) return undefined;
  const form =
    sign === '--' ? 'comment' : sign === '$' ? 'builder' : /^[=:#]/.test(sign) ? 'expression' : 'statement';
  const node = { kind: 'code', isEncoded: sign.endsWith(':'), start, end: close + closer.length } as const;
  const code = text.slice(from, close).trim();
  // ASP.NET allows white space between "<%" and the sign.
  return form === 'statement' && /^[=#]/.test(code)
    ? { ...node, form: 'expression', code: code.slice(1).trim() }
    : { ...node, form, code };
}
