import {
  defaultTreeAdapter,
  type DefaultTreeAdapterMap,
  type DefaultTreeAdapterTypes,
  Parser,
  TokenizerMode,
} from 'parse5';

const DEEPEST_NESTING = 256;
const MOST_ATTRIBUTES = 1_000;
const MOST_ELEMENTS = 200_000;
const MOST_MOVES = 2_000;
const CHUNK = 4_096;

class TooComplex extends Error {}

/**
 * Parses as a browser would. Gives up on what makes a parser quadratic or a walk of its tree overflow, and on
 * a page that breaks off inside a tag, comment or script, which would swallow whatever a layout put after it.
 */
export function parseDocument(html: string): DefaultTreeAdapterTypes.Document | undefined {
  let depth = 0;
  let elements = 0;
  let moves = 0;
  const counted =
    <Parts extends unknown[]>(move: (...parts: Parts) => void) =>
    (...parts: Parts): void => {
      if (++moves > MOST_MOVES) throw new TooComplex();
      move(...parts);
    };
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(...parts) {
      if (++elements > MOST_ELEMENTS) throw new TooComplex();
      return defaultTreeAdapter.createElement(...parts);
    },
    detachNode: counted(defaultTreeAdapter.detachNode.bind(defaultTreeAdapter)),
    insertBefore: counted(defaultTreeAdapter.insertBefore.bind(defaultTreeAdapter)),
    insertTextBefore: counted(defaultTreeAdapter.insertTextBefore.bind(defaultTreeAdapter)),
    adoptAttributes: counted(defaultTreeAdapter.adoptAttributes.bind(defaultTreeAdapter)),
    // The default copies the location each time, and text needs none.
    updateNodeSourceCodeLocation({ sourceCodeLocation }, end) {
      if (sourceCodeLocation) Object.assign(sourceCodeLocation, end);
    },
    setNodeSourceCodeLocation(node, location) {
      if (node.nodeName !== '#text') node.sourceCodeLocation = location;
    },
    onItemPush() {
      if (++depth > DEEPEST_NESTING) throw new TooComplex();
    },
    onItemPop() {
      depth--;
    },
  };
  const parser = new Parser<DefaultTreeAdapterMap>({ treeAdapter, sourceCodeLocationInfo: true });
  const tokenizer = parser.tokenizer as unknown as { currentToken: { attrs?: unknown[] } | null };
  try {
    for (let start = 0; start < html.length; start += CHUNK) {
      parser.tokenizer.write(html.slice(start, start + CHUNK), false);
      if ((tokenizer.currentToken?.attrs?.length ?? 0) > MOST_ATTRIBUTES) return undefined;
    }
    if (parser.tokenizer.state !== TokenizerMode.DATA) return undefined;
    parser.tokenizer.write('', true);
  } catch (error) {
    if (error instanceof TooComplex) return undefined;
    throw error;
  }
  return parser.document;
}

/** False for fragments and includes: a document opens with a doctype, `html`, `head` or `body`, and goes on past its head. */
export function isWholeDocument(html: string): boolean {
  const prologue = /\s+|<!--[^]*?-->|<\?[^>]*>/y;
  let start = 0;
  while (prologue.test(html)) start = prologue.lastIndex;
  const rest = html.slice(start);
  if (!/^<(!doctype\s+html|html|head|body)[\s>]/i.test(rest)) return false;
  if (/<\/(body|html)\s*>/i.test(rest)) return true;
  // Those end tags are optional, but a header include leaves them out too: it has no content, or stops in a div.
  const count = (pattern: RegExp): number => rest.match(pattern)?.length ?? 0;
  return /<(p|h[1-6]|article|table|pre)[\s>]/i.test(rest) && count(/<div[\s>]/gi) <= count(/<\/div/gi);
}
