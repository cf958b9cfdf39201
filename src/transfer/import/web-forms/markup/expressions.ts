/** The shapes of C# and Visual Basic expression that mean the same on every site. */
import { foldCase } from '../../../../engine/index.js';
import { excerpt } from '../../conversion/report.js';
import { quoted } from '../../conversion/template-writer.js';
import { STRING } from '../application/code-behind.js';
import { attributeOf, type CodeNode } from '../syntax/nodes.js';
import { idModeOf } from './naming.js';
import type { Finding, Scope } from './scope.js';
import { absoluteUrl, resourceValue, type Value } from './values.js';

type Shape = readonly [RegExp, (scope: Scope, ...groups: (string | undefined)[]) => Value | undefined];

const shape = (pattern: string, convert: Shape[1]): Shape => [new RegExp(`^(?:${pattern})$`, 'is'), convert];
const computed = (expression: string | undefined): Value | undefined =>
  expression === undefined ? undefined : [{ expression }];

const NOW = String.raw`(?:(?:System\.)?(?:DateTime|Date)\.)?(?:Now|UtcNow|Today)(?:\(\))?(?:\.Date)?`;
const DATE_PARTS = new Map([
  ['year', 'yyyy'],
  ['month', '%M'],
  ['day', '%d'],
  ['dayofweek', 'dddd'],
  ['toshortdatestring', 'd'],
  ['tolongdatestring', 'D'],
  ['toshorttimestring', 't'],
  ['tolongtimestring', 'T'],
]);
/** What a site map's node has, as a menu's item has it. */
const NODE_FIELDS = new Map([
  ['title', 'label'],
  ['url', 'url'],
  ['description', '(default description label)'],
]);

const SHAPES: readonly Shape[] = [
  shape(STRING, (_, text = '') => [text]),
  shape(String.raw`(?:Server|HttpUtility|WebUtility)\.HtmlEncode\((.*)\)`, (scope, inner = '') =>
    convertShape(scope, inner),
  ),
  shape(String.raw`(?:Header\.)?Title`, () => computed('page.title')),
  shape('MetaDescription', () => computed('page.description')),
  shape(String.raw`Request\.(?:Path|FilePath|Url\.(?:AbsolutePath|LocalPath))`, () => computed('page.path')),
  shape(String.raw`${NOW}(?:\.ToString\(${STRING}\))?`, (_, format = '') =>
    computed(dateExpression('now', format)),
  ),
  shape(String.raw`${NOW}\.(\w+)(?:\(\))?|(Year)\(${NOW}\)`, (_, member, call) => {
    const format = DATE_PARTS.get((member ?? call ?? '').toLowerCase());
    return computed(format && dateExpression('now', format));
  }),
  shape(
    String.raw`(?:Resolve(?:Client)?Url|(?:System\.Web\.)?VirtualPathUtility\.ToAbsolute)\s*\(\s*${STRING}\s*\)`,
    (scope, url = '') => absoluteUrl(scope, url),
  ),
  shape(String.raw`Request\.ApplicationPath`, ({ application }) => [application.conversion.basePath || '/']),
  shape(String.raw`(\w+)\.ClientID`, ({ file, naming }, id = '') => {
    const control = file.elementWithId(id);
    const mode =
      naming.around.containers === undefined ? 'static' : idModeOf(attributeOf(control, 'clientidmode'));
    return control && [naming.clientId(attributeOf(control, 'id') ?? id, mode)];
  }),
  shape(String.raw`(?:global::)?Resources\.(\w+)\.(\w+)`, resource),
  shape(String.raw`GetGlobalResourceObject\(\s*${STRING}\s*,\s*${STRING}\s*\)`, resource),
  shape(String.raw`GetLocalResourceObject\(\s*${STRING}\s*\)`, (scope, key) =>
    resource(scope, scope.file.path, key),
  ),
  shape(
    String.raw`(?:Eval\s*\(|Bind\s*\(|DataBinder\.Eval\s*\(\s*Container\.DataItem\s*,)\s*${STRING}\s*(?:,\s*${STRING}\s*)?\)`,
    field,
  ),
  shape(String.raw`(?:Bind)?Item\.([\w.]+)`, field),
  shape(String.raw`Container\.DataItem\s*\(\s*${STRING}\s*\)`, field),
  shape(String.raw`Container\.DataItem`, ({ loop }) => computed(loop && 'this')),
  shape(String.raw`Container\.(?:Item|DataItem|Display)Index(\s*\+\s*1)?`, ({ loop }, plusOne) =>
    computed(loop && (plusOne === undefined ? '@index' : '@number')),
  ),
];

/** Undefined for an expression that only the site's own code could work out. */
export function convertExpression(scope: Scope, node: Pick<CodeNode, 'form' | 'code'>): Value | undefined {
  if (node.form === 'expression') return convertShape(scope, node.code);
  const builder = node.form === 'builder' ? node.code : '';
  const [, first = '', second] = /^Resources\s*:([^,]+)(?:,(.+))?$/i.exec(builder) ?? [];
  if (second === undefined) return resource(scope, scope.file.path, first.trim());
  return resource(scope, first.trim(), second.trim());
}

export function findingForExpression({ code }: Pick<CodeNode, 'code'>): Finding {
  const shown = excerpt(code.replace(/"[^"]{20,}"/g, '"…"'), 60);
  if (/^(?:ConnectionStrings|AppSettings)\s*:|\bAppSettings\b/i.test(code))
    return {
      code: 'site-setting',
      message: `"${shown}" reads web.config, which is not imported. Add a setting to the site, and write {{site.settings.NAME}}.`,
    };
  if (/\b(?:Session|Request|User|Profile|ViewState|Cookies)\b/.test(code))
    return {
      code: 'visitor-state',
      severity: 'info',
      message: `"${shown}" reads the visitor's state, and shows nothing, as for a new visitor. A code-behind can give it to the template as data.`,
    };
  return {
    code: 'server-code',
    message: `"${shown}" needs the site's code, and shows nothing. Write its text in, or give it to the template from a code-behind.`,
  };
}

function convertShape(scope: Scope, written: string): Value | undefined {
  if (written.length > 1_000) return undefined;
  const code = written.trim().replace(/^(?:(?:this|Me)\.)?(?:Page\.(?=.))?|\.ToString(?:\(\))?$|;$/gi, '');
  const member = foldCase(written.trim().replace(/^(?:this|Me)\./i, ''));
  const property = scope.properties.find(({ name }) => foldCase(name) === member);
  if (property !== undefined) return computed(`props.${property.name}`);
  for (const [pattern, convert] of SHAPES) {
    const groups = pattern.exec(code)?.slice(1);
    const value = groups && convert(scope, ...groups);
    if (value !== undefined) return value;
  }
  return undefined;
}

function resource(scope: Scope, set = '', key = ''): Value | undefined {
  const found = scope.application.resources.find(set, key);
  return found && resourceValue(scope, found);
}

function field({ loop }: Scope, name = '', format = '{0}'): Value | undefined {
  const path = `this.${name
    .split('.')
    .map((part) => (/^[a-z]\w*$/i.test(part) ? part : `[${part.replace(/[[\]]/g, '')}]`))
    .join('.')}`;
  const expression = loop === 'menu' ? NODE_FIELDS.get(name.toLowerCase()) : loop && path;
  const [, before, style = '', after = ''] = /^([^{}]*)\{0(?::([^{}]*))?\}([^{}]*)$/.exec(format) ?? [];
  if (expression === undefined || before === undefined) return undefined;
  const decimals = /^[cnf](\d)?$/i.exec(style);
  const asNumber = decimals && `(number ${expression} decimals=${decimals[1] ?? 2})`;
  const formatted = style === '' ? expression : (asNumber ?? dateExpression(expression, style) ?? expression);
  return before + after === ''
    ? computed(formatted)
    : computed(`(concat ${quoted(before)} ${formatted} ${quoted(after)})`);
}

/** .NET's formats of one letter, and the methods that stand for them. */
const STYLES = [
  [/^d$/, 'short'],
  [/^D$/, 'full'],
  [/^t$/i, 'time'],
  [/^[fg]?$/i, 'datetime'],
  [/^y$/i, 'MMMM yyyy'],
  [/^s$/, 'iso'],
] as const;
const FIELDS = new Map([
  ['dddd', 'EEEE'],
  ['ddd', 'EEE'],
  ['tt', 'a'],
  ['yyy', 'yyyy'],
  ...'yyyy yy MMMM MMM MM M dd d HH H hh h mm ss'.split(' ').map((field) => [field, field] as const),
]);

/** The call that shows a date in a format of .NET. Undefined for a format that has no counterpart. */
function dateExpression(date: string, format: string): string | undefined {
  const parts = format.replace(/^%/, '').match(/'[^']*'|([a-z])\1*|[^a-z']+/gi) ?? [];
  const translated = parts.map((part) => (/^[a-z]/i.test(part) ? FIELDS.get(part) : part));
  const isPattern = format.length > 1 && format.length < 60 && !translated.includes(undefined);
  const style = STYLES.find(([pattern]) => pattern.test(format))?.[1];
  const form = style ?? (isPattern ? translated.join('') : undefined);
  return form === undefined ? undefined : `(date ${date} ${quoted(form)})`;
}
