/** The ways in which code turns a visitor away. */
import { posix } from 'node:path';
import { foldCase } from '../../../../engine/index.js';
import { resolvePath } from '../../reading/source-folder.js';
import { GAP, textOf, type Value, type Values } from './values.js';

export interface Refusal {
  /** What it does to the visitor, as the rest of a sentence. */
  readonly effect: string;
  /** It is a matter of signing in, whatever led to it. */
  readonly isAboutAccess: boolean;
}

/** What comes of using a value that only those who have signed in have. */
export const FAILURE: Refusal = {
  effect: 'fails for a visitor with no session or cookie',
  isAboutAccess: false,
};

const SIGN_IN = /(?<!b)log_?-?[io]n|sign_?-?in|giris|iniciar_?-?sesion|anmeld|connexion/i;
const DENIAL = /denied|deny|unauthori[sz]ed|forbid|no_?-?(?:access|permission)|securityexception|\b40[13]\b/i;
const SCRIPT_REDIRECT =
  /\blocation(?:\.href)?\s*=(?!=)\s*["']?([^"';<]{0,300})|\blocation\.(?:replace|assign)\s*\(\s*["']?([^"';<]{0,300})|\bhistory\.(?:back|go)\b|http-equiv\W{1,3}refresh[^>]{0,100}?url=([^"'>]{0,300})/i;
const SCRIPT_OR_REFRESH = /<script\b[^]*?(?:<\/script|$)|<meta\b[^<>]*/gi;
/** What a script does later, as on a click. */
const HANDLER = /(?<!(?:setTimeout\s?\(|onload\s?=)\s?)\bfunction\b[^]*/i;
const CHECK = 'requir|ensur|check|verif|validat|demand|assert|enforce|must';
const SUBJECT =
  'log_?[io]n|logged|sign(?:ed)?_?in|auth(?!or(?!i[sz]))|session|user|member|role|admin|permission|access|right|secur';
const CHECKS_ACCESS = new RegExp(
  String.raw`(?:${CHECK})[\w.]*(?:${SUBJECT})|(?:${SUBJECT})[\w.]*(?:${CHECK}|only)|(?:^|\.)(?:authori[sz]e|authenticate|guard|protect|restrict|demand|secure(?!string))\w*(?:\.\w+)?$`,
);

/** Whether the name of a method, an attribute or a module says that it checks who the visitor is. */
export function checksAccess(name: string): boolean {
  return CHECKS_ACCESS.test(name.toLowerCase());
}

/** Whether the name of a file or a class says that it is not for everyone. */
export function namesMembers(name: string): boolean {
  return (
    checksAccess(name) ||
    /admin|member|secur|privat|protect|intra?n|staff|account|manage|dashboard/i.test(name)
  );
}

export function isSignInPage(path: string): boolean {
  return new RegExp(`(?:${SIGN_IN.source})(?:page|form)?$`, 'i').test(posix.parse(path).name);
}

/** Of a call of something that has no source. `path` is its dotted name, and `page` the one asked for. */
export function refusalByCall(path: string, args: Values, page: string): Refusal | undefined {
  const name = path.slice(path.lastIndexOf('.') + 1);
  const texts = args.map(textOf);
  const [first = '', second = ''] = texts;
  if (/^(?:response\.(?:end|close)|.*completerequest)$/.test(path))
    return { effect: 'ends the response for', isAboutAccess: false };
  if (/^response\.(?:write|output\.write)/.test(path)) return refusalByHtml(first, page);
  if (/^register\w*script|^register(?:startup|clientscript)/.test(name))
    return refusalByHtml(`<script>${texts.join(' ')}`, page);
  if (/^response\.(?:(?:add|append)header|headers\.add)$/.test(path) && /^(?:refresh|location)$/i.test(first))
    return redirection(second.replace(/^.*url=/i, ''), page);
  if (/^(?:response\.redirect|server\.transfer)/.test(path)) return redirection(first, page);
  // These serve other ends far more often.
  if (/^(?:server\.execute|context\.rewritepath)$/.test(path))
    return SIGN_IN.test(first) ? redirection(first, page) : undefined;
  return /redirect(?!from)|denied|deny|forbid/.test(name)
    ? redirection(`${GAP}${name} ${texts.join(' ')}`, page)
    : undefined;
}

/** Of a value given to a property that has no source. */
export function refusalBySetting(path: string, value: Value, page: string): Refusal | undefined {
  const text = textOf(value);
  if (path === 'response.redirectlocation') return redirection(text, page);
  const isStatus = /^response\.status(?:code)?$/.test(path) && !/^2\d\d|\.ok\b/.test(text);
  if (!isStatus && path !== 'response.suppresscontent') return undefined;
  return { effect: 'answers with an error to', isAboutAccess: DENIAL.test(text) };
}

export function refusalByThrow(thrown: Value): Refusal {
  const isRethrown = thrown.kind === 'known' || (thrown.kind === 'unknown' && thrown.text === undefined);
  return isRethrown
    ? FAILURE
    : { effect: 'throws an exception at', isAboutAccess: DENIAL.test(textOf(thrown)) };
}

export function refusalByHtml(html: string, page: string): Refusal | undefined {
  const scripts = Array.from(html.matchAll(SCRIPT_OR_REFRESH), ([script]) => script.replace(HANDLER, ''));
  const found = SCRIPT_REDIRECT.exec(scripts.join('\n'));
  return found === null ? undefined : redirection(found[1] ?? found[2] ?? found[3] ?? GAP, page);
}

/** A page that leads to itself turns nobody away. That is how a sign-in page gets by under a guarded master. */
function redirection(target: string, page: string): Refusal | undefined {
  const path = target.replace(/^https?:\/\/site(?=\/)|(?<!\0)\?(?!\0).*/gs, '');
  const bare = (one: string): string =>
    foldCase(one)
      .replace(/\.aspx$/, '')
      .replace(/(?:^|\/)(?:default)?$/, '');
  const isSelf = path.includes(GAP)
    ? SIGN_IN.test(path) && isSignInPage(page)
    : path === '' || bare(resolvePath(path, page)) === bare(page);
  return isSelf ? undefined : { effect: 'redirects', isAboutAccess: SIGN_IN.test(path) || DENIAL.test(path) };
}
