import { BlocksTemplate } from '../../src/core/blocks/blocks.js';
import {
  compileComponent,
  compileLayout,
  foldCase,
  listPlaceholders,
  renderPage,
  runPage,
  TemplateError,
} from '../../src/engine/index.js';

export const SITE = {
  key: 'default',
  name: 'Harbour',
  defaultLocale: 'en',
  locales: ['en'],
  timeZone: 'UTC',
  settings: { phone: '555 0100' },
};

const PAGE = {
  id: 'page-1',
  path: '/news/crane',
  title: 'New crane',
  description: '',
  locale: 'en',
  createdAt: '2030-01-31T22:30:00.000Z',
  updatedAt: '2030-02-01T08:05:09.000Z',
};

/** Tests give classes where the database would give names. */
const classes = [];
const nameOf = (type) => (type === undefined ? undefined : String(classes.push(type) - 1));

export function layoutOf(name, spec) {
  const { source, parent = null, count = 0, code } = typeof spec === 'string' ? { source: spec } : spec;
  const compiled = compileLayout(name, source, parent !== null);
  const placeholders = listPlaceholders(compiled.declarations, count, compiled.source);
  return {
    name,
    parent,
    placeholders,
    placeholderCount: count,
    codeBehind: nameOf(code),
    compiled: () => compiled,
  };
}

function componentOf(name, spec) {
  const { source, properties = [], code } = typeof spec === 'string' ? { source: spec } : spec;
  const compiled = compileComponent(name, source, properties);
  return { name, properties, codeBehind: nameOf(code), compiled: () => compiled };
}

export function libraryOf(layoutSpecs, componentSpecs = {}) {
  const layouts = Object.entries(layoutSpecs).map(([name, spec]) =>
    spec.compiled ? spec : layoutOf(name, spec),
  );
  const components = Object.entries(componentSpecs).map(([name, spec]) => componentOf(name, spec));
  const finder = (items) => (name) => items.find((item) => foldCase(item.name) === foldCase(name));
  return {
    layout: finder(layouts),
    component: finder(components),
    asset: () => undefined,
    assetNames: () => [],
    layoutNames: () => layouts.map(({ name }) => name),
    componentNames: () => components.map(({ name }) => name),
  };
}

/** Renders a page in the last of `layouts`, or in `layout`. A string in `contents` is one html block. */
export function renderResult(options) {
  const {
    layouts = {},
    components,
    contents = {},
    layout,
    page,
    site,
    PageClass,
    controls,
    visitor,
  } = options;
  const definition = {
    data: { ...PAGE, ...page },
    layout: layout ?? Object.keys(layouts).at(-1) ?? null,
    codeBehind: nameOf(PageClass),
    options: options.options,
    contents: Object.entries(contents).map(([placeholder, blocks]) => ({
      placeholder,
      template: new BlocksTemplate(
        typeof blocks === 'string' ? [{ type: 'html', html: blocks }] : blocks,
        placeholder,
      ),
    })),
  };
  const environment = { ...options, site: { ...SITE, ...site }, library: libraryOf(layouts, components) };
  if (PageClass === undefined && visitor === undefined) return renderPage(definition, environment);
  const code = {
    codeBehindClass: (_, name) => classes[name],
    controlClass: (name) => controls[name],
    create: (Type) => new Type(),
  };
  const given = { seal: () => '', ...visitor };
  return runPage(definition, {
    ...environment,
    code,
    visitor: () => given,
    isPostBack: 'submission' in given,
  });
}

/** A promise only if the render made one. */
export function render(options) {
  const result = renderResult(options);
  return result.then?.(({ html }) => html) ?? result.html;
}

/** Renders one root layout. */
export const show = (source, page = {}, rest = {}) => render({ layouts: { site: source }, page, ...rest });

export function failure(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    return { code: error.code, message: error.message, suggestion: error.suggestion, ...error.at };
  }
  throw new Error('Expected a TemplateError, but nothing was thrown.');
}
