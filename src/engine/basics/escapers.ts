const HTML_ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#x27;',
  '-': '&#x2D;',
  '!': '&#x21;',
};
const SAFE_SCHEMES = new Set(['http', 'https', 'mailto', 'tel', 'sms']);
export const BLOCKED_URL = 'about:invalid';
const CSS_FUNCTIONS =
  /\b(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch)|color-mix|var|calc|min|max|clamp)\((?:[\w\s.,%#+*-]|\/(?!\*))*\)/gi;
const CSS_NESTING = 3;

const entity = (character: string): string => HTML_ENTITIES[character] ?? character;

export function escapeHtml(text: string): string {
  // Testing first is several times faster for the usual text, which has nothing to escape.
  return /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, entity) : text;
}

/** True for a relative URL, and for one whose scheme cannot run script. */
export function isSafeUrl(url: string): boolean {
  // Browsers skip white space and control characters when they read a scheme.
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url.replace(/[\p{Cc} ]/gu, ''))?.[1];
  return scheme === undefined || SAFE_SCHEMES.has(scheme.toLowerCase());
}

export function encodeUrlPart(text: string): string {
  return encodeURIComponent(text.toWellFormed());
}

/** Encodes what no URL may hold, and leaves its structure and existing escapes alone. */
export function encodeUrl(url: string): string {
  return url.replace(/%(?![\da-f]{2})|[^\w%.~:/?#[\]@!$&'()*+,;=-]+/gi, encodeUrlPart);
}

export function filterUrl(url: string): string {
  if (!isSafeUrl(url)) return BLOCKED_URL;
  // A colon that ends no scheme of its own could end one that text before the value began.
  const encoded = encodeUrl(url.trim());
  return /^[a-z]+:/i.test(encoded)
    ? encoded
    : encoded.replace(/^[^/?#]*/, (start) => start.replaceAll(':', '%3A'));
}

function encodePath(text: string, signs: RegExp): string {
  return /^[\w./-]*$/.test(text) ? text : escapeHtml(encodeUrl(text).replace(signs, encodeUrlPart));
}

/** Whether the value is only functions that compute a colour or a length, which can neither load nor end anything. */
function isPlainCss(value: string): boolean {
  if (value.length > 200) return false;
  let rest = value;
  for (let level = 0; level < CSS_NESTING; level++) rest = rest.replace(CSS_FUNCTIONS, '0');
  return /^[\w\s.,%#-]*$/.test(rest);
}

/** How a value is written, by where it stands. templates/escaping.ts chooses. */
export const ESCAPERS = {
  text: escapeHtml,
  comment: (text) => text.replace(/[&<>"'!-]/g, entity),
  url: (text) => escapeHtml(filterUrl(text)),
  urlPath: (text) => encodePath(text, /[:?#]/g),
  // After a written slash, another would start a host.
  urlRoot: (text) => encodePath(text.startsWith('/') ? text.replace(/^\/+/, '') : text, /[:?#]/g),
  urlHost: (text) => encodePath(text, /[@?#]/g),
  srcset: (text) => escapeHtml(filterUrl(text).replaceAll(',', '%2C')),
  urlPart: (text) => escapeHtml(encodeUrlPart(text)),
  css: (text) =>
    isPlainCss(text)
      ? text
      : text.replace(
          /[^\p{L}\p{N} #%.,+_/:?=~-]/gu,
          (sign) => `\\${(sign.codePointAt(0) ?? 0).toString(16)} `,
        ),
  // Only the json helper may stand in a script, and its output is already inert.
  script: (text) => text,
  // For the helpers that write markup, which escape what they put in it.
  markup: (text) => text,
} satisfies Record<string, (text: string) => string>;

export type Escaper = keyof typeof ESCAPERS;

/** How the HTML of a placeholder or component is fitted to where it stands, unless that is between tags. */
export const CONTROL_FILTERS = {
  text: (html) => html.replace(/<[a-z/!][^<>]*>/gi, '').replace(/[<>"']/g, entity),
  comment: (html) =>
    html.replace(/(--!?)>|^(-?!?)>|[-!]$/g, (end) => end.slice(0, -1) + entity(end.slice(-1))),
} satisfies Record<string, (html: string) => string>;

export type ControlFilter = 'html' | keyof typeof CONTROL_FILTERS;
