import { Control, LiteralControl, Page, Trace } from '../../src/engine/index.js';
import { failure, layoutOf, render } from './support.js';

const layouts = {
  print: '<pre>{{placeholder "main"}}{{placeholder "note"}}</pre>',
  site: '<body>{{placeholder "body"}}{{#placeholder "foot"}}f{{/placeholder}}</body>',
  section: { parent: 'site', source: '{{#content "body"}}<main>{{placeholder "main"}}</main>{{/content}}' },
};
const contents = { main: 'x' };
const html = (text) => (placeholder) => placeholder.add(text);

/** A page class that runs `script` at preInit. */
const pageThat = (script) =>
  class extends Page {
    onPreInit() {
      script(this);
    }
  };

function logged(name, log, control = new Control()) {
  for (const phase of ['init', 'load', 'preRender', 'unload'])
    control.on(phase, () => log.push(`${name}.${phase}`));
  return control;
}

it('runs the phases in the documented order', () => {
  const trace = new Trace();
  render({ layouts, contents, trace });

  const lines = trace.events.map((event) =>
    [event.phase, event.owner, event.action, event.placeholder].join(' ').trim(),
  );
  expect(lines).toEqual([
    'constructor page',
    'frameworkInitialize page',
    'frameworkInitialize page attach main',
    'preInit page',
    'constructor section',
    'constructor section register main',
    'frameworkInitialize section',
    'frameworkInitialize section attach body',
    'constructor site',
    'constructor site register body',
    'constructor site register foot',
    'frameworkInitialize site',
    'init site instantiate body',
    'init section instantiate main',
    'init site instantiate foot',
    ...['site', 'section', 'page'].map((owner) => `init ${owner}`),
    ...['load', 'preRender', 'render'].flatMap((phase) =>
      ['page', 'section', 'site'].map((owner) => `${phase} ${owner}`),
    ),
    ...['site', 'section', 'page'].map((owner) => `unload ${owner}`),
  ]);
  const instantiated = trace.events.filter(({ action }) => action === 'instantiate');
  expect(instantiated.map(({ filledBy }) => filledBy)).toEqual(['section', 'page', null]);
});

it('registers names from the stored metadata, not from the source', () => {
  const site = { ...layoutOf('site', '{{placeholder "main"}}'), placeholders: [] };
  expect(failure(() => render({ layouts: { site }, contents })).code).toBe('unknown-placeholder');
});

it('lets preInit switch the master, attach content and set the title', () => {
  const PageClass = pageThat((page) => {
    page.masterName = 'print';
    page.title = 'Printed';
    page.addContentTemplate('note', (note) => note.add(` ${page.title}`));
  });
  expect(render({ layouts, contents, PageClass })).toBe('<pre>x Printed</pre>');
});

it.each([
  ['switching the master', (page) => (page.masterName = 'print'), /preInit/],
  [
    'attaching to the page',
    (page) => page.addContentTemplate('other', html('y')),
    /frameworkInitialize or preInit/,
  ],
  [
    'attaching to a master',
    (page) => page.master.addContentTemplate('foot', html('y')),
    /master's constructor or frameworkInitialize/,
  ],
  ['adding a control beside the master', (page) => page.add(new Control()), /placeholder at init/],
])('names the right phase for %s at init', (_, act, message) => {
  const PageClass = pageThat((page) => page.on('init', () => act(page)));
  expect(() => render({ layouts, contents, PageClass })).toThrow(message);
});

it('has no master yet at preInit', () => {
  expect(() => render({ layouts, PageClass: pageThat((page) => page.master) })).toThrow(/init or later/);
});

it('initialises children before the page, and loads them after it', () => {
  const log = [];
  const PageClass = pageThat((page) => {
    logged('page', log, page).addContentTemplate('main', (main) => main.add(logged('child', log)));
  });
  render({ layouts, PageClass });
  expect(log.join(' ')).toBe(
    'child.init page.init page.load child.load page.preRender child.preRender child.unload page.unload',
  );
});

it.each(['init', 'load', 'preRender'])('takes a control added at %s through every phase once', (phase) => {
  const log = [];
  const PageClass = pageThat((page) =>
    page.on(phase, () =>
      page.master.findPlaceholder('MAIN').add(logged('late', log, new LiteralControl('+'))),
    ),
  );
  expect(render({ layouts, contents, PageClass })).toContain('<main>x+</main>');
  expect(log).toEqual(['late.init', 'late.load', 'late.preRender', 'late.unload']);
});

it('keeps the collection of a container with Handlebars markup open', () => {
  const site =
    '<p id="box" runat="server">{{#if page.title}}({{placeholder "a"}}|{{placeholder "b"}}){{/if}}</p>';
  const PageClass = pageThat((page) =>
    page.on('load', () => {
      const box = page.control('box');
      box.remove(page.master.findPlaceholder('a'));
      box.add('added').prepend('first');
    }),
  );
  expect(render({ layouts: { site }, contents: { a: 'A', b: 'B' }, PageClass })).toBe(
    '<p id="box">first(|B)added</p>',
  );
});

it('skips an invisible subtree at preRender and render', () => {
  const log = [];
  const PageClass = pageThat((page) =>
    page.on('init', () => {
      const main = page.master.findPlaceholder('main');
      main.add(logged('hidden', log));
      main.visible = false;
    }),
  );
  expect(render({ layouts, contents, PageClass })).toContain('<main></main>');
  expect(log).toEqual(['hidden.init', 'hidden.load', 'hidden.unload']);
});

it('unloads everything after an error, and reports the first one', () => {
  const log = [];
  const PageClass = pageThat((page) => {
    logged('page', log, page).on('load', () => {
      page.master.on('unload', () => {
        throw new Error('second');
      });
      throw new Error('first');
    });
  });
  expect(() => render({ layouts, contents, PageClass })).toThrow('first');
  expect(log).toEqual(['page.init', 'page.load', 'page.unload']);
});
