import { drive } from '../../src/engine/basics/pending.js';
import { CONTENTS } from '../../src/engine/controls/placeholders.js';
import { LiteralControl } from '../../src/engine/index.js';
import { lifecycle } from '../../src/engine/lifecycle.js';
import { analyse } from '../../src/engine/templates/analyse.js';
import { Fragment } from '../../src/engine/templates/fragment.js';
import { Source } from '../../src/engine/templates/source.js';
import { libraryOf, SITE, show } from './support.js';

describe('the centre of the engine, with none of the features of a site', () => {
  /** Counts its uses, and has the page written again so that each can show the total. */
  class Footnotes {
    count = 0;
    total;
    needsRewrite() {
      const isNew = this.total === undefined;
      [this.total, this.count] = [this.count, 0];
      return isNew;
    }
    finish(html) {
      return `${html}<hr>`;
    }
  }
  const call = (_args, _options, { context }) => {
    const notes = context.plugin(Footnotes);
    return `${++notes.count}/${notes.total}`;
  };
  const helpers = new Map([['note', { usage: 'text', arity: [1, 1], call }]]);
  const vocabulary = { helpers, globals: new Map([['page', ['shout']]]) };

  it('renders with the helpers, page fields, content and plugins that it is given', () => {
    const text = '{{page.shout}} {{note "a"}} {{placeholder "main"}} {{note "b"}}';
    const markup = new Fragment(analyse(text, 'root', vocabulary).markup, new Source('layout "site"', text));
    const site = {
      name: 'site',
      parent: null,
      placeholders: [{ name: 'main', key: 'main' }],
      compiled: () => ({ markup, contents: [] }),
    };
    const content = { instantiateIn: (container) => container.add(new LiteralControl('<p>')) };
    const features = {
      helpers,
      detailsOf: ({ data }) => ({ ...data, shout: data.title.toUpperCase() }),
      attachContent: (page) => page[CONTENTS].attach('main', content),
    };
    const definition = { data: { title: 'Hello' }, layout: 'site', contents: [] };

    const { html } = drive(lifecycle(features, definition, { site: SITE, library: libraryOf({ site }) }));

    expect(html).toBe('HELLO 1/2 <p> 2/2<hr>');
  });

  it("refuses a site's helpers", () => {
    expect(analyse('{{menu "top"}}', 'root', vocabulary).code).toBe('unknown-helper');
  });
});

it("keeps a form's ids when the page is written again for the canonical link of a listing", () => {
  const values = {
    listing: { items: [], total: 30 },
    form: { id: 'abcdef12', fields: [], fieldsVersion: 1, submitLabel: 'Send', successPageId: null },
  };
  const records = { read: ({ name }) => values[name], loadMissing: () => undefined };
  const source = '{{seo}}{{#with (listing)}}{{number}}{{/with}}{{form "contact"}}';

  const html = show(source, {}, { records, query: '?page=2', visitor: {} });

  expect(html).toContain('<link rel="canonical" href="/news/crane?page=2">');
  expect(html).toContain('<form class="mp-form" id="mp-form-abcdef12" ');
});
