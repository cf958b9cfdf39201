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
const BLOCKED_URL = 'about:invalid';
const CSS_COLOUR = /^(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))\([\d\s.,%/a-z+-]*\)$/i;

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
  return isSafeUrl(url) ? encodeUrl(url.trim()) : BLOCKED_URL;
}

/** How a value is written, by where it stands. `positions.ts` chooses. */
export const ESCAPERS = {
  text: escapeHtml,
  comment: (text) => text.replace(/[&<>"'!-]/g, entity),
  url: (text) => escapeHtml(filterUrl(text)),
  urlPath: (text) => escapeHtml(encodeUrl(text).replace(/[:?#]/g, encodeUrlPart)),
  urlPart: (text) => escapeHtml(encodeUrlPart(text)),
  css: (text) =>
    CSS_COLOUR.test(text)
      ? text
      : text.replace(
          /[^\p{L}\p{N} #%.,+_/:?=~-]/gu,
          (sign) => `\\${(sign.codePointAt(0) ?? 0).toString(16)} `,
        ),
  // Only the json helper may stand in a script, and its output is already inert.
  script: (text) => text,
} satisfies Record<string, (text: string) => string>;

export type Escaper = keyof typeof ESCAPERS;

/** How the HTML of a placeholder or component is fitted to where it stands. */
export const CONTROL_FILTERS = {
  html: (html) => html,
  text: (html) => html.replace(/<[a-z/!][^<>]*>/gi, '').replace(/[<>"']/g, entity),
  comment: (html) =>
    html.replace(/(--!?)>|^(-?!?)>|[-!]$/g, (end) => end.slice(0, -1) + entity(end.slice(-1))),
} satisfies Record<string, (html: string) => string>;

export type ControlFilter = keyof typeof CONTROL_FILTERS;
