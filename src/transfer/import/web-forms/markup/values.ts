/** What an attribute or a code block comes to: written text, and expressions of the template language. */
import { escapeAttribute, escapeText } from 'entities';
import { splitAddress } from '../../../../core/site/paths.js';
import { encodeUrl, resolveClientUrl } from '../../../../engine/index.js';
import { quoted } from '../../conversion/template-writer.js';
import { resolvePath } from '../../reading/source-folder.js';
import type { Resource } from '../application/resources.js';
import type { Scope } from './scope.js';

export interface Computed {
  /** A path, or a call in parentheses. */
  readonly expression: string;
  /** For a place where a template may have no value, such as a script. */
  readonly fallback?: string;
  /** It is this URL from the site's root, which a server element resolves by itself. */
  readonly rooted?: string;
}

export type Value = readonly (string | Computed)[];

/** Undefined if it has a part that only a render can know. */
export function constantOf(value: Value | undefined): string | undefined {
  const texts = value?.map((piece) => (typeof piece === 'string' ? piece : piece.fallback));
  return texts?.includes(undefined) === false ? texts.join('') : undefined;
}

export function writeValue(scope: Scope, value: Value, as: 'html' | 'text' | 'attribute'): void {
  const { out, isCautious } = scope;
  const escape = { html: String, text: escapeText, attribute: escapeAttribute }[as];
  const fits = ({ expression }: Computed): boolean =>
    out.takes(expression.startsWith('(url "~/') ? 'url' : 'value') && (out.isBetweenTags || !isCautious);
  for (const piece of value) {
    if (typeof piece === 'string') out.html(escape(piece));
    else if (fits(piece)) out.value(piece.expression);
    else out.html(escape(piece.fallback ?? ''));
  }
}

/** A page keeps its text, and so stays rich text, unless there is a translation to show. */
export function resourceValue({ pagePath }: Scope, { text, isString, isTranslated }: Resource): Value {
  return isString && (isTranslated || pagePath === undefined)
    ? [{ expression: `(t ${quoted(text)})`, fallback: text }]
    : [text];
}

/** Whether it names a host, starts at the host's root, or stays on the page. */
function staysAsWritten(url: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:|[/\\#?]|$)/i.test(url);
}

/** "~/" and the path that a URL in the file means. */
function rootedUrl(url: string, from: string): string {
  const { path, rest } = splitAddress(url);
  const resolved = resolvePath(path, from);
  const slash = resolved !== '' && /(?:^|[/\\])\.{0,2}$/.test(path) ? '/' : '';
  return `~/${resolved.replaceAll(' ', '%20')}${slash}${rest}`;
}

/** As ResolveUrl has it: from the host's root. */
export function absoluteUrl({ file, pagePath, application }: Scope, url: string): Value {
  if (staysAsWritten(url)) return [url];
  const rooted = rootedUrl(url, file.path);
  const fallback = application.conversion.basePath + rooted.slice(1);
  return pagePath === undefined ? [{ expression: `(url ${quoted(rooted)})`, fallback }] : [fallback];
}

/** A server control's URL starts from the file that it is written in, and is given relative to the page. */
export function clientUrl(scope: Scope, value: Value | undefined): Value | undefined {
  const [first, ...rest] = value ?? [];
  if (first === undefined) return value;
  if (typeof first !== 'string')
    return first.fallback === undefined
      ? [{ expression: `(url ${first.expression})` }, ...rest]
      : clientUrl(scope, [first.fallback, ...rest]);
  const url = first.trim();
  if (staysAsWritten(url)) return value;
  const rooted = rootedUrl(url, scope.file.path);
  if (scope.pagePath === undefined) {
    const fallback = scope.application.conversion.basePath + rooted.slice(1);
    return [{ expression: `(clientUrl ${quoted(rooted)})`, fallback, rooted }, ...rest];
  }
  const location = { basePath: '', requestPath: encodeUrl(scope.pagePath) };
  return [url.startsWith('~') ? resolveClientUrl(rooted, location) : url.replaceAll(' ', '%20'), ...rest];
}
