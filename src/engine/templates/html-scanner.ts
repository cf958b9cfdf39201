import { Fault } from '../basics/errors.js';

/**
 * The states of the HTML standard's tokenizer that decide how a value must be escaped. A parser library will
 * not do here, because a template's branches need the state copied, compared and resumed.
 */
export interface HtmlState {
  mode: keyof typeof ADVANCE;
  tag: string;
  closing: boolean;
  runat: boolean;
  attribute: string;
  /** Empty in an unquoted value. */
  quote: string;
  /** The start of a marker that may end a comment or raw text. */
  tail: string;
  /** In a script: after `<!--`, a `<script>` makes the next `</script>` ordinary text. */
  scriptEscape: 'none' | 'escaped' | 'double';
  /** How many `<svg>` elements are open. In one, `<title>` holds markup and any tag can close itself. */
  svg: number;
  stage: UrlStage;
  /** What has been written of a URL's scheme. */
  scheme: string;
}

export interface Tag {
  readonly name: string;
  readonly closing: boolean;
  readonly runat: boolean;
  readonly selfClosing: boolean;
  /** Offsets in the scanned text. `start` is negative when the tag began in earlier text. */
  readonly start: number;
  readonly end: number;
}

const BETWEEN_TAGS: Readonly<Omit<HtmlState, 'svg'>> = {
  mode: 'text',
  tag: '',
  closing: false,
  runat: false,
  attribute: '',
  quote: '',
  tail: '',
  scriptEscape: 'none',
  stage: 'start',
  scheme: '',
};

export const TEXT_STATE: Readonly<HtmlState> = { ...BETWEEN_TAGS, svg: 0 };

export const URL_ATTRIBUTES: ReadonlySet<string> = new Set(
  'action background cite codebase data formaction href longdesc manifest ping poster src usemap xlink:href'.split(
    ' ',
  ),
);

const RAW_TEXT_ELEMENTS = new Set(
  'iframe noembed noframes plaintext script style textarea title xmp'.split(' '),
);
const DEEPEST_SVG = 4;
const LONGEST_NAME = 32;
/** No source holds a NUL, so it can mark the start of a comment, where `>` and `->` also end it. */
const COMMENT_START = '\0';
const COMMENT_ENDS = ['-->', '--!>', `${COMMENT_START}>`, `${COMMENT_START}->`];
const SCRIPT_MARKERS = ['</script', '<script', '<!--', '-->'];

const isSpace = (character: string): boolean => ' \t\n\f\r'.includes(character);
const endsName = (character: string): boolean => isSpace(character) || character === '/' || character === '>';
const extend = (name: string, character: string): string =>
  (name + character.toLowerCase()).slice(0, LONGEST_NAME);

interface TagListener {
  /** A tag has ended. */
  tag(tag: Tag): void;
  /** The text ends inside a tag that began in it, at this offset. */
  unfinished(start: number): void;
}

/** The state after `text`. */
export function scanHtml(from: Readonly<HtmlState>, text: string, listener?: TagListener): HtmlState {
  const state = { ...from };
  let start = -1;
  for (let index = 0; index < text.length; index++) {
    if (state.mode === 'text' && (index = text.indexOf('<', index)) < 0) break;
    const isPlainValue = state.quote !== '' && !URL_ATTRIBUTES.has(state.attribute);
    if (isPlainValue && (index = text.indexOf(state.quote, index)) < 0) break;
    const character = text.charAt(index);
    const mayBeginTag = state.mode === 'text' || state.mode === 'tagOpen' || state.mode === 'rawText';
    if (character === '<' && mayBeginTag) start = index;
    // Web Forms reads <br runat=server/> as closed, and so does this.
    const inServerValue = state.attribute === 'runat' && state.mode === 'value' && state.quote === '';
    const selfClosing = (state.mode === 'beforeAttribute' || inServerValue) && text[index - 1] === '/';
    if (ADVANCE[state.mode](state, character) !== 'tagEnd') continue;
    const { tag, closing, runat } = state;
    listener?.tag({ name: tag, closing, runat, selfClosing, start, end: index + 1 });
    endTag(state, selfClosing);
  }
  if (start >= 0 && state.tag !== '' && state.mode !== 'rawText') listener?.unfinished(start);
  return state;
}

function endTag(state: HtmlState, selfClosing: boolean): void {
  const { tag, closing, runat } = state;
  const isRaw =
    !closing &&
    !(runat && selfClosing) &&
    RAW_TEXT_ELEMENTS.has(tag) &&
    (state.svg === 0 || (!selfClosing && tag !== 'title'));
  Object.assign(state, BETWEEN_TAGS, isRaw ? { mode: 'rawText', tag } : {});
  if (selfClosing) return;
  if (tag === 'svg') state.svg = closing ? Math.max(0, state.svg - 1) : Math.min(DEEPEST_SVG, state.svg + 1);
  if (tag === 'foreignobject') state.svg = closing ? 1 : 0;
}

/** How each mode takes its next character. Text is skipped up to its next "<". */
const ADVANCE = {
  text: beginTag,
  tagOpen: openTag,
  tagName: advanceTag,
  beforeAttribute: advanceTag,
  attributeName: advanceTag,
  afterAttributeName: advanceTag,
  beforeValue: advanceValue,
  value: advanceValue,
  declarationOpen: advanceComment,
  declaration: advanceComment,
  comment: advanceComment,
  rawText: advanceRawText,
};

function beginTag(state: HtmlState): void {
  state.mode = 'tagOpen';
}

function openTag(state: HtmlState, character: string): void {
  if (/[a-z]/i.test(character)) Object.assign(state, { mode: 'tagName', tag: character.toLowerCase() });
  else if (state.closing)
    Object.assign(state, BETWEEN_TAGS, character === '>' ? {} : { mode: 'declaration' });
  else if (character === '/') state.closing = true;
  else if (character === '!') state.mode = 'declarationOpen';
  else if (character === '?') state.mode = 'declaration';
  else if (character !== '<') state.mode = 'text';
}

function advanceTag(state: HtmlState, character: string): 'tagEnd' | undefined {
  const named = state.mode === 'attributeName' || state.mode === 'afterAttributeName';
  if (character === '>') return 'tagEnd';
  if (character === '/') endAttribute(state);
  else if (isSpace(character)) state.mode = named ? 'afterAttributeName' : 'beforeAttribute';
  else if (state.mode === 'tagName') state.tag = extend(state.tag, character);
  else if (named && character === '=') {
    state.runat ||= state.attribute === 'runat';
    state.mode = 'beforeValue';
  } else {
    state.attribute = extend(state.mode === 'attributeName' ? state.attribute : '', character);
    state.mode = 'attributeName';
  }
  return undefined;
}

function advanceValue(state: HtmlState, character: string): 'tagEnd' | undefined {
  if (state.mode === 'beforeValue') {
    if (isSpace(character)) return undefined;
    state.mode = 'value';
    if (character === '"' || character === "'") {
      state.quote = character;
      return undefined;
    }
  }
  if (state.quote === '' && character === '>') return 'tagEnd';
  if (state.quote === '' ? isSpace(character) : character === state.quote) endAttribute(state);
  else if (URL_ATTRIBUTES.has(state.attribute)) advanceUrl(state, character);
  return undefined;
}

function endAttribute(state: HtmlState): void {
  Object.assign(state, { mode: 'beforeAttribute', attribute: '', quote: '', scheme: '', stage: 'start' });
}

function advanceComment(state: HtmlState, character: string): void {
  if (state.mode === 'comment') {
    state.tail = markerStart(state.tail + character, COMMENT_ENDS);
    if (COMMENT_ENDS.includes(state.tail)) Object.assign(state, BETWEEN_TAGS);
  } else if (state.mode === 'declarationOpen' && character === '-') {
    Object.assign(state, state.tail === '-' ? { mode: 'comment', tail: COMMENT_START } : { tail: '-' });
  } else Object.assign(state, BETWEEN_TAGS, character === '>' ? {} : { mode: 'declaration' });
}

function advanceRawText(state: HtmlState, character: string): 'tagEnd' | undefined {
  if (state.tail === '' && character !== '<' && character !== '-') return undefined;
  const endTag = `</${state.tag}`;
  if (state.tail === endTag && endsName(character) && state.tag !== 'plaintext') {
    if (state.scriptEscape !== 'double') {
      Object.assign(state, BETWEEN_TAGS, { mode: 'tagName', tag: state.tag, closing: true });
      return advanceTag(state, character);
    }
    state.scriptEscape = 'escaped';
  }
  if (state.tail === '<script' && endsName(character) && state.scriptEscape === 'escaped') {
    state.scriptEscape = 'double';
  }
  const markers = state.tag === 'script' ? SCRIPT_MARKERS : [endTag];
  state.tail = markerStart(state.tail + character.toLowerCase(), markers);
  if (state.tail === '<!--' && state.scriptEscape === 'none') state.scriptEscape = 'escaped';
  if (state.tail === '-->') state.scriptEscape = 'none';
  return undefined;
}

/** The longest end of `text` that one of the markers begins with. */
function markerStart(text: string, markers: readonly string[]): string {
  let tail = text;
  while (tail !== '' && !markers.some((marker) => marker.startsWith(tail))) tail = tail.slice(1);
  return tail;
}

/** How much of a URL an attribute's text has settled so far. */
type UrlStage =
  | 'start'
  /** Written text that a colon would turn into a scheme. */
  | 'scheme'
  /** As `scheme`, but a value is part of it. */
  | 'computed'
  /** One leading slash. */
  | 'root'
  /** After a scheme or two slashes. */
  | 'authority'
  | 'host'
  | 'path'
  | 'query'
  /** A scheme that runs or embeds code. */
  | 'code';

const CODE_SCHEMES = new Set(['javascript', 'vbscript', 'data']);
const LONGEST_SCHEME = 12;

function advanceUrl(state: HtmlState, character: string): void {
  if (character <= ' ') return;
  state.stage = nextStage(state, character);
  state.scheme =
    state.stage === 'scheme' ? (state.scheme + character.toLowerCase()).slice(0, LONGEST_SCHEME) : '';
}

function nextStage({ stage, scheme }: HtmlState, character: string): UrlStage {
  if (stage === 'code' || stage === 'query') return stage;
  if (character === '?' || character === '#') return 'query';
  const slash = character === '/' || character === '\\';
  switch (stage) {
    case 'start':
    case 'scheme':
      // A character reference could spell any scheme.
      if (character === '&') return 'code';
      if (character === ':') return CODE_SCHEMES.has(scheme) ? 'code' : 'authority';
      if (slash) return stage === 'start' ? 'root' : 'path';
      return 'scheme';
    case 'computed':
      if (character === ':') {
        const problem = 'A colon after a value would let the value choose the scheme of this URL.';
        throw new Fault(
          'unsafe-position',
          `${problem} Write the scheme out, or build the URL with {{concat}}.`,
        );
      }
      return slash ? 'path' : stage;
    case 'root':
      return slash ? 'authority' : 'path';
    case 'authority':
      return slash ? stage : 'host';
    case 'host':
      return slash ? 'path' : stage;
    case 'path':
      return stage;
  }
}
