import {
  defaultTreeAdapter,
  type DefaultTreeAdapterMap,
  type DefaultTreeAdapterTypes,
  html as htmlSpec,
  Parser,
} from 'parse5';
import { Problem } from '../../../platform/http/problem.js';

const DEEPEST_NESTING = 100;
const MOST_ATTRIBUTES = 1_000;
const MOST_ELEMENTS = 50_000;
const CHUNK = 4_096;

/** Shared by the html blocks of one save, so that many blocks cannot add up to a long stall. */
export class ElementAllowance {
  constructor(public used = 0) {}

  take(): void {
    if (++this.used > MOST_ELEMENTS)
      throw refuse(`${MOST_ELEMENTS.toLocaleString('en')} elements in one save`);
  }
}

export function parseHtml(
  html: string,
  allowance: ElementAllowance,
): DefaultTreeAdapterTypes.DocumentFragment {
  // Inside a template, a block may begin with rows or cells, for a placeholder that stands in a table.
  const context = defaultTreeAdapter.createElement('template', htmlSpec.NS.HTML, []);
  return parseWithinLimits(html, allowance, context).getFragment();
}

/**
 * Parses as a browser would, stopping at what makes an HTML parser slow: deep nesting and endless attributes. Without a
 * `context` to stand in, the HTML is a whole document.
 */
export function parseWithinLimits(
  html: string,
  allowance = new ElementAllowance(),
  context?: DefaultTreeAdapterTypes.Element,
): Parser<DefaultTreeAdapterMap> {
  let depth = 0;
  const limits: Partial<typeof defaultTreeAdapter> = {
    createElement(...parts) {
      // The parser makes two for itself before it reads anything.
      if (depth > 0) allowance.take();
      return defaultTreeAdapter.createElement(...parts);
    },
    onItemPush() {
      // The parser's own root counts as one.
      if (++depth > DEEPEST_NESTING + 1) throw refuse(`elements nested ${DEEPEST_NESTING} deep`);
    },
    onItemPop() {
      depth--;
    },
  };
  // A copy of all its methods would take longer than parsing a paragraph.
  const treeAdapter = Object.assign(Object.create(defaultTreeAdapter) as typeof defaultTreeAdapter, limits);
  const options = { treeAdapter, scriptingEnabled: false };
  const parser = context ? Parser.getFragmentParser(context, options) : new Parser(options);
  const tokenizer = parser.tokenizer as unknown as { currentToken: { attrs?: unknown[] } | null };
  for (let start = 0; start < html.length; start += CHUNK) {
    parser.tokenizer.write(html.slice(start, start + CHUNK), false);
    if ((tokenizer.currentToken?.attrs?.length ?? 0) > MOST_ATTRIBUTES)
      throw refuse(`${MOST_ATTRIBUTES.toLocaleString('en')} attributes on one element`);
  }
  parser.tokenizer.write('', true);
  return parser;
}

function refuse(limit: string): Problem {
  return Problem.of('invalid-html', `Rich text may hold ${limit}.`);
}
