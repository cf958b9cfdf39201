/** What .NET, and code whose source is not there, give a new visitor who asks for a page with a plain GET. */
import { posix } from 'node:path';
import {
  absent,
  dependingOn,
  equality,
  isNull,
  joined,
  known,
  listOf,
  negation,
  originOf,
  PERSONAL,
  PLAIN,
  textOf,
  truthOf,
  unknown,
  unknownFrom,
  type Value,
  type Values,
} from './values.js';

/** These have the objects of the request as members. */
const CONTEXT = /(?:^|\.)(?:context|current|httpcontext|page|master|applicationinstance|thread|my)$|^$/;
const ALIASES = new Map(
  Object.entries({ current: 'context', httpcontext: 'context', currentprincipal: 'user' }),
);
const REQUEST_OBJECT = /^(?:session|request|response|server|context|user|page|master|viewstate|items)$/;

const SIGNED_IN =
  /authenticated|authori[sz]ed|logged_?[io]n|signed_?in|inrole|^(?:is|has|can|check)\w*(?:log_?[io]n|admin|member|staff|manager|owner|role|permission|rights?|access|auth|user|session|edit|delete|manage)$|^(?:get)?_?(?:current|logged)_?(?:user|member|admin|role|account|customer)/;
const TURNED_ROUND = /not|unauth|need|requir|must|show|hide|guest|anonym/;
const ABOUT_VISITOR =
  /auth(?!or(?!i[sz]))|log_?[io]n|logged|role|admin|permission|privileg|session|cookie|secur|guest|anonym|allowed/;
const STORE =
  /^(session|viewstate|application|items|request(?:\.(?:cookies|querystring|form|params|headers|servervariables))?)(?:\.(?:item|get|contents|add))?$/;
const IDENTITY_KEY = /^(?:user(?:_?(?:id|name))?|role|admin)$/;
const SECRET_KEY = /token|secret|pass|^pw|pwd|auth|(?:^|api|access|_)key$|logon_user|remote_/i;
/** What a visitor has chosen or been counted by, which says nothing of who they are. */
const PREFERENCE =
  /(?:lang(?:uage)?|culture|locale|theme|skin|currency)_?(?:code|name)?$|consent|visited|ismobile|[xc]srf/i;

const FACTS: readonly (readonly [path: RegExp, value: Value])[] = [
  [/(?:^|\.)is(?:crosspage|inasync)?(?:postback|callback)$|^designmode$|isdebuggingenabled$/, known(false)],
  [/^request\.issecureconnection$/, known(true)],
  [/^request\.(?:httpmethod|requesttype)$/, known('GET')],
  [/^request\.applicationpath$/, known('/')],
  [/^string\.empty$|^vbnullstring$/, known('')],
  [/^session\.isnewsession$|(?:^|\.)is_?(?:anonymous|guest)$/, known(true, PERSONAL)],
  [/^user\.identity\.name$/, known('', PERSONAL)],
  [/^session\.(?:sessionid|timeout|mode)$|^request\.(?:browser|useragent)$/, unknown(PLAIN)],
  [
    /^(?:system\.)?(?:datetime|date|now|today|title|container|item|eval|databinder|page\.title)$/,
    unknown(PLAIN),
  ],
  [
    /^request\.(?:islocal|urlreferrer|userhost\w+)$|^(?:session|request\.cookies)\.(?:count|(?:all)?keys)$/,
    absent(PERSONAL),
  ],
  [/^user\.identity\.(?!is)|(?:^|\.)roles\.getrolesforuser$/, absent(PERSONAL)],
  [/^request\.(?:logonuseridentity|clientcertificate)$/, unknown(PERSONAL)],
  [/^request\.(?:querystring|form|params)\.(?:count|(?:all|has)?keys)$/, absent(PLAIN)],
];

/** A member of something that has no source. `address` is that of the page, from the site's root. */
export function libraryMember(of: Value, written: string, address: string): Value {
  const name = written.toLowerCase();
  if (of.kind === 'list' && /^(?:length|count)$/.test(name)) return known(of.items.length, of.origin);
  if (of.kind === 'known') return memberOfKnown(of, name, address);
  const outer = of.kind === 'unknown' ? of.path : '?';
  const own = ALIASES.get(name) ?? name;
  const isOfRequest =
    REQUEST_OBJECT.test(own) && (CONTEXT.test(outer) || /^(?:session|response|httpcontext)$/.test(name));
  if (isOfRequest) return unknown(PLAIN, own);

  const path = outer === '' ? name : `${outer}.${name}`.slice(-200);
  if (/^request\.(?:rawurl|path|(?:currentexecution)?filepath|physicalpath)$/.test(path))
    return known(`/${address}`);
  if (/(?:^|\.)apprelative(?:currentexecutionfile|virtual)path$/.test(path)) return known(`~/${address}`);
  if (path === 'request.url') return known(`https://site/${address}`);
  const fact = FACTS.find(([pattern]) => pattern.test(path))?.[1];
  if (fact !== undefined) return fact;
  if (/^(?:request\.cookies|user\.identity)$/.test(path)) return unknown(PLAIN, path);
  if (SIGNED_IN.test(name) && !TURNED_ROUND.test(name)) return absent(PERSONAL);
  if (ABOUT_VISITOR.test(name) && !outer.startsWith('response')) return unknown(PERSONAL, path);
  const staysPlain = of.kind === 'unknown' && outer.startsWith('?');
  return unknown(staysPlain && of.origin === PLAIN ? PLAIN : originOf(of, unknown()), path);
}

function memberOfKnown(of: Value, name: string, address: string): Value {
  if (isNull(of)) return absent(of.origin);
  const text = textOf(of);
  if (name === 'length') return known(text.length, of.origin);
  if (/^(?:absolutepath|localpath|pathandquery)$/.test(name)) return known(`/${address}`);
  if (name === 'segments') return listOf(`/${address}`.split(/(?<=\/)/).map((one) => known(one)));
  if (name === 'scheme') return known('https');
  return /^(?:value|absoluteuri)$/.test(name) ? of : unknown(originOf(of, unknown()), `?.${name}`);
}

/** The store that a call or an index reads, if it is one, as a key of the visit's memory with its first value. */
export function entryAt(path: string, [first]: Values): { key: string; usual: Value } | undefined {
  const store = STORE.exec(path)?.[1];
  if (store === undefined || first === undefined) return undefined;
  const name = textOf(first).toLowerCase();
  return { key: `${store} ${name}`, usual: firstValueIn(store, name) };
}

function firstValueIn(store: string, name: string): Value {
  if (store === 'viewstate') return known(null);
  if (store === 'application' || store === 'items')
    return IDENTITY_KEY.test(name) ? absent(PERSONAL) : unknown();
  if (store === 'session' || store === 'request.cookies')
    return PREFERENCE.test(name) ? absent(PLAIN) : known(null, PERSONAL);
  if (SECRET_KEY.test(name)) return absent(PERSONAL);
  return /headers|server/.test(store) ? unknown() : absent(PLAIN);
}

type TextMethod = (text: string, other: string, third: string) => string | number | boolean;

/** Letter case is ignored in comparisons, as it is in addresses. */
const TEXT_METHODS = new Map<string, TextMethod>(
  Object.entries({
    tostring: (text) => text,
    tolower: (text) => text,
    toupper: (text) => text,
    trim: (text, other) =>
      other === '' ? text.trim() : text.replaceAll(other, ' ').trim().replaceAll(' ', other),
    contains: (text, other) => text.includes(other),
    startswith: (text, other) => text.startsWith(other),
    endswith: (text, other) => text.endsWith(other),
    indexof: (text, other) => text.indexOf(other),
    lastindexof: (text, other) => text.lastIndexOf(other),
    instr: (text, other) => text.indexOf(other) + 1,
    substring: (text, from, length) =>
      text.slice(Number(from)).slice(0, length === '' ? undefined : Number(length)),
    replace: (text, other, third) =>
      text.length * third.length > 100_000 ? text : text.replaceAll(other, () => third),
    len: (text) => text.length,
    isnullorempty: (text) => text === '',
    isnullorwhitespace: (text) => text.trim() === '',
    tryparse: (text) => text !== '',
    isnumeric: (text) => /^\d+$/.test(text),
    getfilename: (text) => posix.basename(text),
    getfilenamewithoutextension: (text) => posix.parse(text).name,
    getextension: (text) => posix.extname(text),
  } satisfies Record<string, TextMethod>),
);
const SAME_METHODS = new Map([
  ...['cstr', 'resolveurl', 'resolveclienturl', 'urlencode'].map((name) => [name, 'tostring'] as const),
  ['lcase', 'tolower'],
  ['ucase', 'toupper'],
]);

/** A method of a text or a list, or a static one whose first argument is `of`. Undefined if it is none that is known. */
export function libraryCall(written: string, of: Value, args: Values): Value | undefined {
  const name = SAME_METHODS.get(written) ?? written.replace(/invariant$/, '');
  const [first = known(''), second = known('')] = args;
  const origin = originOf(of, ...args.slice(0, 1));
  if (name === 'equals') return equality(of, first, false);
  if (/^(?:compare(?:to|ordinal)?|strcomp)$/.test(name)) return negation(equality(of, first, true));
  if (name === 'isnothing') return equality(of, known(null), false);
  if (name === 'format' || name === 'concat') return joined([of, ...args]);
  if (of.kind === 'list') return listCall(name, of.items, first);
  if (/^(?:c(?:bool|int|lng)|val|to(?:boolean|int\d\d)|parse|getvalueordefault)$/.test(name))
    return of.kind === 'known' && truthOf(of) === false
      ? known(name.includes('bool') ? false : 0, origin)
      : of;
  if (name === 'split' && of.kind === 'known' && first.kind === 'known') {
    const parts = textOf(of).split(textOf(first), 100);
    return listOf(
      parts.map((one) => known(one, origin)),
      origin,
    );
  }
  const method = TEXT_METHODS.get(name);
  if (method === undefined) return undefined;
  if (/^(?:to|trim)/.test(name) && of.kind === 'unknown') return of;
  if (name === 'tostring' && of.kind === 'object') return joined([of]);
  if (of.kind !== 'known' || (first.kind !== 'known' && method.length > 1))
    return of.kind === 'known' && isNull(of) ? absent(origin) : unknown(origin);
  const [text = '', other = '', third = ''] = [of, first, second].map((one) => textOf(one).toLowerCase());
  return known(method(text, other, third), method.length > 1 ? origin : of.origin);
}

function listCall(name: string, items: Values, wanted: Value): Value | undefined {
  if (/^last(?:ordefault)?$/.test(name)) return items.at(-1);
  if (!/^(?:contains|any|exists|indexof)$/.test(name)) return undefined;
  const fits = items.map((item) =>
    wanted.kind === 'function' ? wanted.call([item]) : equality(item, wanted, false),
  );
  const [index, origin] = [fits.findIndex((one) => truthOf(one) === true), originOf(wanted, ...fits)];
  if (index < 0 && fits.some((one) => truthOf(one) === undefined)) return unknownFrom(wanted, ...fits);
  return dependingOn(origin, known(name === 'indexof' ? index : index >= 0));
}
