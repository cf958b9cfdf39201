import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { parse } from 'parse5';
import { failure, render } from './support.js';

const CASES = new URL('../conformance/', import.meta.url);
/** The cases that use nothing but masters, content, placeholders and the head, and so need no importer. */
const WITHIN_REACH =
  /^(master-(?!case)|nested-|placeholder-|title-|head-(?!title-text)|error-(duplicate-placeholder|grandparent|master-|unknown-placeholder))/;

const attribute = (tag, name) => new RegExp(`\\b${name}="(?:~/)?([^"]*)"`, 'i').exec(tag)?.[1];

/** The same file in this project's syntax. */
function translate(markup) {
  const [directive] = /<%@.*?%>/s.exec(markup);
  const source = markup
    .replace(directive, '')
    .replace(/<asp:Content(PlaceHolder)? ([^>]*?)(\/?)>/g, (_, holder, attributes, empty) => {
      const [helper, name] = holder
        ? ['placeholder', attribute(attributes, 'ID')]
        : ['content', attribute(attributes, 'ContentPlaceHolderID')];
      return `{{#${helper} "${name}"}}${empty ? `{{/${helper}}}` : ''}`;
    })
    .replaceAll('</asp:ContentPlaceHolder>', '{{/placeholder}}')
    .replaceAll('</asp:Content>', '{{/content}}');
  return {
    source,
    parent: attribute(directive, 'MasterPageFile') ?? null,
    title: attribute(directive, 'Title') ?? '',
  };
}

function renderCase(folder) {
  const read = (file) => translate(readFileSync(new URL(file, folder), 'utf8'));
  const masters = readdirSync(folder).filter((file) => file.endsWith('.master'));
  const { source, parent, title } = read('Default.aspx');
  const contents = Array.from(
    source.matchAll(/\{\{#content "(.*?)"\}\}(.*?)\{\{\/content\}\}/gs),
    ([, name, html]) => [name, html],
  );
  const layouts = Object.fromEntries(masters.map((file) => [file, read(file)]));
  return render({ layouts, layout: parent, contents: Object.fromEntries(contents), page: { title } });
}

/** The comparison that test/conformance/README.md prescribes. */
function treeOf({ nodeName, value, data, attrs = [], childNodes = [] }) {
  if (nodeName === '#text') return value.replace(/\s+/g, ' ').trim();
  const attributes = Object.fromEntries(attrs.map((one) => [one.name, one.value]));
  return { nodeName, data, attributes, children: childNodes.map(treeOf).filter((child) => child !== '') };
}

it.each(readdirSync(CASES).filter((name) => WITHIN_REACH.test(name)))(
  'behaves as Web Forms does in %s',
  (name) => {
    const folder = new URL(`${name}/`, CASES);
    const expected = (file) => readFileSync(new URL(file, folder), 'utf8');
    if (existsSync(new URL('expected.html', folder))) {
      expect(treeOf(parse(renderCase(folder)))).toEqual(treeOf(parse(expected('expected.html'))));
      return;
    }
    const [code, mention] = expected('expected-error.txt').split('\n');
    expect(failure(() => renderCase(folder))).toMatchObject({
      code,
      message: expect.stringMatching(new RegExp(mention, 'i')),
    });
  },
);
