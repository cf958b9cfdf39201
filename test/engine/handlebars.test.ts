// The engine runs Handlebars' syntax tree with closures of its own, so it is held against Handlebars' runtime.
import fc from 'fast-check';
import Handlebars from 'handlebars';
import { IS_THOROUGH } from '../support/thorough.js';
import { show } from './support.js';

const SERVER = ' runat="server"';
const values = (inner) => ({
  ...{ text: 'a<b', empty: '', zero: 0, number: 1.5, yes: true, no: false, none: null, 'two words': 'x' },
  ...inner,
});
const rows = () => ({ list: [values(), values({ text: 'c' })], object: { b: values(), 1: values() } });
const settings = values({ ...rows(), row: values(rows()), set: new Set([values()]), blank: [], bare: {} });

const SCALARS =
  'text empty zero number yes no none missing [two words] text.length list.length list.[1].text';
const scalar = fc.constantFrom(...SCALARS.split(/ (?!words)/));
const holder = fc.constantFrom('list', 'object', 'row', 'set', 'blank', 'bare', 'list.[0]');
const literal = fc.constantFrom('0', '-1.5', '""', "'it\\'s'", 'true', 'false', 'null', 'undefined');
const tilde = fc.constantFrom('', '', '~');
const tag = (inside) => fc.tuple(tilde, inside, tilde).map((parts) => `{{${parts.join('')}}}`);
const joined = (...parts) => fc.tuple(...parts).map((all) => all.join(''));
const text = fc.constantFrom('a', ' ', '\t', '\n', '\r\n', '\n  ', '\\{{x}} ', '\\\\{{!}}', ' } ');
const comment = tag(fc.constantFrom('! a ', '!-- }} --'));
const raw = fc.constant('{{{{raw}}}}\n {{a}} {{{{/raw}}}}');

/** `around` lists the enclosing `each` and `with` blocks, innermost last. */
function pathTo(field, around) {
  const own = around.length === 0 ? ['site.settings.'] : ['', 'this.', './', 'this/'];
  const outer = around.map(
    (_, out) => '../'.repeat(out + 1) + (out === around.length - 1 ? 'site.settings.' : ''),
  );
  const aliases = around.map((_, level) => `item${level}.`);
  return joined(fc.constantFrom('@root.site.settings.', ...own, ...outer, ...aliases), field);
}

function output(around) {
  const loops = around.flatMap((helper, level) => (helper === 'each' ? level : []));
  const variables = loops.flatMap((level, out) => [
    `key${level}`,
    ...['index', 'key', 'first', 'last'].map((name) => `@${'../'.repeat(out)}${name}`),
  ]);
  return tag(fc.oneof(pathTo(scalar, around), ...(loops.length > 0 ? [fc.constantFrom(...variables)] : [])));
}

function block(helper, around, depth) {
  const isScope = helper === 'each' || helper === 'with';
  const names = {
    each: ` as |item${around.length} key${around.length}|`,
    with: ` as |item${around.length}|`,
  };
  const subject = fc.oneof(pathTo(scalar, around), pathTo(holder, around), pathTo(holder, around), literal);
  const [inside, beside] = [
    markup(isScope ? [...around, helper] : around, depth - 1),
    markup(around, depth - 1),
  ];
  const otherwise = joined(tag(fc.constantFrom('else', '^')), beside);
  const chained = joined(tag(joined(fc.constantFrom('else if ', 'else unless '), subject)), beside);
  return joined(
    tag(subject.map((value) => `#${helper} ${value}${names[helper] ?? ''}`)),
    inside,
    fc.oneof(fc.constant(''), otherwise, chained, joined(chained, chained, otherwise)),
    tag(fc.constant(`/${helper}`)),
  );
}

function markup(around, depth) {
  const leaf = fc.oneof(text, text, output(around), output(around), comment, raw);
  const element = output(around).map((inside) => `<b${SERVER}>${inside}</b>`);
  const blocks =
    depth === 0 ? [] : ['if', 'unless', 'each', 'with'].map((helper) => block(helper, around, depth));
  const part = fc.oneof({ arbitrary: leaf, weight: 5 }, element, ...blocks);
  return fc.array(part, { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''));
}

const stock = Handlebars.create();
stock.registerHelper('raw', (options) => options.fn());
// Handlebars does not count a block whose value equals the one around it as a level for "../". The engine counts all.
for (const name of ['each', 'with']) {
  const helper = stock.helpers[name];
  stock.registerHelper(name, function (value, options) {
    const fn = (item, frame) => options.fn(Object(structuredClone(item)), frame);
    return helper.call(this, value, { ...options, fn });
  });
}

it('gives what Handlebars gives, for the syntax that it allows', () => {
  fc.assert(
    fc.property(markup([], 3), (source) => {
      const expected = stock.compile(source.replaceAll(SERVER, ''))({ site: { settings } });
      expect(show(source, {}, { site: { settings } })).toBe(expected);
    }),
    { seed: 47, numRuns: IS_THOROUGH ? 3_000 : 100 },
  );
});

it.each([
  ['{{"text"}} {{1}}', 'text 1'],
  ['{{#with site}}{{#with this}}{{../name}}{{/with}}{{/with}}', 'Harbour'],
  ['{{"a=`"}}', 'a=`'],
])('departs from Handlebars where the manual says so: %s', (source, html) => {
  expect(show(source)).toBe(html);
});

it('enters a "with" block for 0, whether or not it holds a control', () => {
  expect(show('{{#with 0}}{{this}}<b runat="server">{{this}}</b>{{else}}no{{/with}}')).toBe('0<b>0</b>');
});
