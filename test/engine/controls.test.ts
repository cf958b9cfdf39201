import fc from 'fast-check';
import { parseFragment, serialize } from 'parse5';
import { resolveClientUrl } from '../../src/engine/basics/errors.js';
import * as engine from '../../src/engine/index.js';
import { failure, render, show } from './support.js';

const { CompositeControl, Control, HtmlControl, HtmlInput, LiteralControl, Page, Repeater, UserControl } =
  engine;
const block = (source) => [{ type: 'template', source }];
const SEEDED = { seed: 5, numRuns: 300 };

/** Renders one root layout, with `script` as the page's load hook. */
function withLoad(source, script, rest = {}) {
  const PageClass = class extends Page {
    onLoad() {
      return script(this);
    }
  };
  return show(source, {}, { PageClass, ...rest });
}

describe('a server element', () => {
  it.each([
    ['<p visible="false">a</p><p runat="server" visible="False">b</p>', '<p visible="false">a</p>'],
    [
      '<section runat=server class=a title="a > b &amp; c"><section>x</section></section>',
      '<section class="a" title="a &gt; b &amp; c"><section>x</section></section>',
    ],
    [
      '<div runat="server"/><br runat=server/><textarea name="t" runat="server" />.',
      '<div></div><br><textarea name="t"></textarea>.',
    ],
    ['<a runat=server href=/docs/>x</a>', '<a href="/docs/">x</a>'],
    [
      '<b runat="server" title="{{page.title}}!" {{#if site.key}}lang="en"{{/if}}>{{site.name}}</b>',
      '<b title="New crane!" lang="en">Harbour</b>',
    ],
    ['<i runat="server" hidden="{{page.description}}" visible="{{site.locales}}"></i>', '<i></i>'],
    [
      '<i runat="server" hidden="{{page.title}}"></i><i runat="server" id="a{{page.id}}"></i>',
      '<i hidden></i><i id="apage-1"></i>',
    ],
    ['<a runat="server" href="{{concat "javascript:" "x"}}">a</a>', '<a href="about:invalid">a</a>'],
    ['<mp:Group runat="server">a</mp:Group>', 'a'],
    [
      '{{#with (object n=1) as |o|}}{{#each (list 2 3)}}<b runat="server" title="{{../n}}{{o.n}}{{this}}">{{@number}}{{this}}</b>{{/each}}{{/with}}',
      '<b title="112">12</b><b title="113">23</b>',
    ],
    ['{{#each (list)}}<b runat="server"></b>{{else}}<i runat="server">none</i>{{/each}}', '<i>none</i>'],
    [
      '{{#if false}}<b runat="server" title="{{date page.title}}"></b>{{#each (date page.title)}}<i runat="server"></i>{{/each}}{{/if}}',
      '',
    ],
    [
      '<!-- <b runat="server"> --><script>"<b runat=server>"</script>',
      '<!-- <b runat="server"> --><script>"<b runat=server>"</script>',
    ],
  ])('%s', (source, html) => {
    expect(show(source)).toBe(html);
  });

  it.each([
    ['<p>\n <div runat="server"><div></div>', 'unclosed-server-tag', '2:2'],
    ['{{#if true}}<div runat="server">{{/if}}</div>', 'unclosed-server-tag', '1:13'],
    ['x<b runat="client"></b>', 'unknown-server-tag', '1:2'],
    ['<mp:Validater runat="server" />', 'unknown-server-tag', '1:1'],
    ['<mp:Validator for="a"></mp:Validator>', 'unknown-server-tag', '1:1'],
    ['<script runat="server">void Page_Load() {}</script>', 'unknown-server-tag', '1:1'],
    ['x<b {{#if true}}runat="server"{{/if}}></b>', 'unknown-server-tag', '1:2'],
    [
      '<b id="a" runat="server"></b>\n{{#if true}}<i id="A" runat="server"></i>{{/if}}',
      'duplicate-id',
      '2:13',
    ],
    [
      '{{#each (list (object k=1) (object k=1)) key="k"}}<b runat="server"></b>{{/each}}',
      'duplicate-id',
      '1:1',
    ],
    ['<b id="a b" runat="server"></b>', 'invalid-name', '1:1'],
    ['<b runat="server" onserverclick="a"></b>', 'unknown-handler', '1:1'],
    ['<button runat="server" onserverclik="a"></button>', 'unknown-handler', '1:1'],
    ['<p> <button runat="server" onserverclick="a"></button>', 'misplaced-control', '1:5'],
    ['<form runat="server"><form runat="server"></form></form>', 'misplaced-control', '1:22'],
    ['<b runat="server" class="{{placeholder "a"}}"></b>', 'unsafe-position', '1:1'],
    ['x<mp:Validator runat="server" for="nobody" />', 'unknown-control', '1:2'],
    ['<input runat="server" pattern="\\-">', 'invalid-argument', '1:1'],
    ['<mp:Validator runat="server" pattern="(" />', 'invalid-argument', '1:1'],
    ['<b runat="server">'.repeat(101), 'template-too-large', '1:1801'],
    ['<br runat="server">'.repeat(5001), 'template-too-large', '1:95001'],
  ])('case %# is refused with its code and place', (source, code, place) => {
    const error = failure(() => show(source));
    expect([error.code, `${error.line}:${error.column}`]).toEqual([code, place]);
  });

  it('renders as the same markup would without runat, whatever its values hold', () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('text', '{{page.title}}', '<br@>', '<img@ alt="{{page.title}}">'),
        fc
          .tuple(
            fc.constantFrom('div', 'span', 'x-y'),
            fc.constantFrom(
              '',
              ' title="{{page.title}}"',
              " class='a {{page.title}}'",
              ' {{#if page.title}}lang=en{{/if}}',
            ),
            fc.constantFrom('@', ''),
            tie('list'),
          )
          .map(([tag, attribute, mark, inside]) => `<${tag}${mark}${attribute}>${inside}</${tag}>`),
        fc
          .tuple(fc.constantFrom('each site.locales', 'if page.title', 'with page'), tie('list'))
          .map(([opening, inside]) => `{{#${opening}}}${inside}{{/${opening.split(' ')[0]}}}`),
      ),
      list: fc.array(tie('tree'), { maxLength: 3 }).map((parts) => parts.join('')),
    }));
    fc.assert(
      fc.property(tree, fc.string(), (source, title) => {
        const [server, plain] = [' runat="server"', ''].map((mark) =>
          serialize(parseFragment(show(source.replaceAll('@', mark), { title }))),
        );
        expect(server).toBe(plain);
      }),
      SEEDED,
    );
  });

  it('escapes what code gives it, apart from innerHtml', () => {
    const source =
      '<p id="a" runat="server" class="x">old {{page.title}}</p><p id="b" runat="server"></p><a id="c" runat="server"></a>';
    const html = withLoad(source, (page) => {
      const [a, b, c] = ['a', 'B', 'c'].map((id) => page.control(id));
      expect(a.innerText).toBe('old New crane');
      a.innerText = '<b>&';
      a.attributes.set('Title', '"><script>');
      a.attributes.remove('class');
      b.innerHtml = '<b>&amp;</b>';
      c.href = ' java\nscript:alert(1)';
      expect([a.innerText, b.innerText]).toEqual(['<b>&', '&']);
      expect(() => a.attributes.set('a onload', '')).toThrow('cannot name an attribute');
    });
    expect(html).toBe(
      '<p id="a" title="&quot;&gt;&lt;script&gt;">&lt;b&gt;&amp;</p><p id="b"><b>&amp;</b></p><a id="c" href="about:invalid"></a>',
    );
  });

  it('has the class of its tag', () => {
    const tags = {
      head: 'Head',
      title: 'Title',
      form: 'Form',
      a: 'Anchor',
      img: 'Image',
      button: 'Button',
      input: 'Input',
      select: 'Select',
      textarea: 'TextArea',
      gauge: 'Control',
    };
    const source = `${Object.keys(tags)
      .map((tag) => `<${tag} id="${tag}" runat="server" />`)
      .join('')}<input id="go" type="submit" runat="server">`;
    let found;
    withLoad(
      source,
      (page) => (found = [...Object.keys(tags), 'go'].map((id) => page.control(id).constructor.name)),
    );
    expect(found).toEqual([...Object.values(tags), 'Button'].map((name) => `Html${name}`));
  });
});

describe('ids', () => {
  const layouts = {
    site: '<i id="Brand" runat="server"></i>{{component "card" controlId="Top"}}{{placeholder "Body"}}',
    section: {
      parent: 'site',
      source: '{{#content "Body"}}<i id="Note" runat="server"></i>{{placeholder "Story"}}{{/content}}',
    },
  };
  const components = { card: '<i id="Name" runat="server"></i>' };
  const idsOf = (source, rest) =>
    Array.from(
      render({ layouts, components, contents: { story: block(source) }, ...rest }).matchAll(
        / (?:id|for)="(.*?)"/g,
      ),
      ([, id]) => id,
    ).join(' ');

  it.each([
    ['<p id="box" runat="server"><i id="Note" runat="server"></i></p>', 'Body_Story_box Body_Story_Note'],
    [
      '<p id="box" runat="server" clientidmode="Static"><i id="Child" runat="server"></i></p>',
      'box Body_Story_Child',
    ],
    [
      '{{component "card" controlId="Card" clientIdMode="static"}}{{component "card"}}{{component "card"}}',
      'Name Body_Story_card1_Name Body_Story_card2_Name',
    ],
    [
      '{{#each (list "a" "b") controlId="rows"}}<i id="cell" runat="server"></i>{{/each}}',
      'Body_Story_rows_cell_0 Body_Story_rows_cell_1',
    ],
    [
      '{{#each (list (object id="x y")) controlId="rows"}}<label for="cell" runat="server"></label><input id="cell" runat="server">{{/each}}',
      'Body_Story_rows_cell_x.20.y Body_Story_rows_cell_x.20.y',
    ],
  ])('of %s', (source, ids) => {
    expect(idsOf(source)).toBe(`Brand Top_Name Body_Note ${ids}`);
  });

  it('are static for a whole page if it says so', () => {
    const source = '<i id="A" runat="server"></i><i id="B" runat="server" clientidmode="Predictable"></i>';
    expect(idsOf(source, { options: { clientIdMode: 'static' } })).toBe('Brand Name Note A Story_B');
  });

  it('get the number inside {{#placeholders}}', () => {
    const source = '{{#placeholders}}<p id="box" runat="server">{{placeholder}}</p>{{/placeholders}}';
    expect(show({ source, count: 2 })).toBe('<p id="box1"></p><p id="box2"></p>');
  });

  it("find one's own control first, then any in the masters, and a component's by its path", () => {
    let found;
    const PageClass = class extends Page {
      onInit() {
        const name = this.control('Top$name');
        const controls = [
          this.findControl('note'),
          this.master.findControl('note'),
          this.findControl('brand'),
          name,
        ];
        found = [
          ...controls.map(({ clientId }) => clientId),
          this.findControl('name'),
          name.findControl('brand'),
        ];
        expect(() => this.control('nope')).toThrow('no control "nope"');
        expect(() => this.control('brand', HtmlInput)).toThrow('is a HtmlControl, not a HtmlInput');
      }
    };
    idsOf('<i id="note" runat="server"></i>', { PageClass });
    expect(found).toEqual(['Body_Story_note', 'Body_Note', 'Brand', 'Top_Name', undefined, undefined]);
  });
});

describe('"~/"', () => {
  const source =
    '<head runat="server"><title>t</title><link href="~/a.css"></head><img runat="server" src="~/news/b.png"><a href="~/c"></a><a href="{{url "~/d"}}"></a>';
  const urlsAt = (location) =>
    Array.from(show(source, {}, location).matchAll(/(?:href|src)="(.*?)"/g), ([, url]) => url).join(' ');

  it('is resolved on server elements and by the url helper, and nowhere else', () => {
    expect(urlsAt({ requestPath: '/news/crane' })).toBe('../a.css b.png ~/c /d');
    expect(urlsAt({ basePath: '/site', requestPath: '/site/' })).toBe('a.css news/b.png ~/c /site/d');
    expect(urlsAt({ basePath: '/site' })).toBe('/site/a.css /site/news/b.png ~/c /site/d');
  });

  it('leads a browser to the same place from every page', () => {
    const path = fc
      .array(fc.constantFrom('a', 'b', 'c:d', 'site', ''), { maxLength: 4 })
      .map((parts) => parts.join('/'));
    fc.assert(
      fc.property(
        fc.constantFrom('', '/site'),
        path,
        path,
        fc.constantFrom('', '?x=/y', '#z'),
        (basePath, from, to, end) => {
          const requestPath = `${basePath}/${from}`;
          const { href } = new URL(
            resolveClientUrl(`~/${to}${end}`, { basePath, requestPath }),
            `http://h${requestPath}`,
          );
          expect(href).toBe(`http://h${basePath}/${to.replace(/^\/+/, '')}${end}`);
        },
      ),
      SEEDED,
    );
  });
});

describe('render delegates', () => {
  class Custom extends CompositeControl {}
  const layouts = {
    site: `<head runat="server"><title>t</title><mp:ScriptManager runat="server" /></head><form runat="server">{{placeholder "body"}}</form>`,
    section: {
      parent: 'site',
      count: 1,
      source:
        '{{#content "body"}}{{placeholders}}{{#if (filled "main")}}{{placeholder "main"}}{{/if}}{{/content}}',
    },
  };
  const main = `{{component "card"}}{{#each (list 1)}}<b runat="server"></b>{{/each}}<a runat="server"></a><img runat="server"><button runat="server"></button>
    <input id="i" runat="server"><select runat="server"><option runat="server">a</option></select><textarea runat="server"></textarea><app:custom runat="server" />
    <mp:Validator runat="server" for="i" /><mp:ValidationSummary runat="server" /><mp:UpdatePanel runat="server" /><mp:Group runat="server" />`;

  function renderWith(script) {
    const PageClass = class extends Page {
      onInit() {
        this.form.add(new Control(), new LiteralControl('x'));
      }
      onRender() {
        const visible = (control) => [control, ...control.controls.flatMap(visible)];
        script(visible(this));
      }
    };
    return render({
      layouts,
      components: { card: 'card' },
      contents: { main: block(main) },
      controls: { custom: Custom },
      PageClass,
    });
  }

  it('are honoured by every class of control, and by the page', () => {
    let all;
    const plain = renderWith((controls) => (all = controls));
    const exported = Object.values(engine).filter(
      (type) => type === Control || type.prototype instanceof Control,
    );
    expect(exported.filter((type) => !all.some((control) => control instanceof type))).toEqual([]);

    for (const [index, { constructor }] of all.entries()) {
      let calls = 0;
      const wrapped = renderWith((controls) =>
        controls[index].setRenderMethodDelegate((original) => `«${(calls++, original())}»`),
      );
      const replaced = renderWith((controls) => controls[index].setRenderMethodDelegate(() => '¤'));
      const strip = (html) => html.replace(/<title>New crane<\/title>|<input type="hidden".*?>/g, '');
      expect([constructor.name, calls > 0, wrapped.replace(/[«»]/g, '')]).toEqual([
        constructor.name,
        true,
        plain,
      ]);
      expect([constructor.name, strip(replaced)]).toEqual([
        constructor.name,
        strip(wrapped.replace(/«.*»/s, '¤')),
      ]);
    }
  });

  it('wrap one another', () => {
    const wrap = (sign) => (original) => sign + original() + sign;
    const html = withLoad('<b id="b" runat="server"></b>', (page) => {
      page.control('b').setRenderMethodDelegate(wrap('1')).setRenderMethodDelegate(wrap('2'));
    });
    expect(html).toBe('21<b id="b"></b>12');
  });
});

describe('hooks', () => {
  const HOOKS = [
    'frameworkInitialize',
    'onPreInit',
    'onInit',
    'onLoad',
    'onPreRender',
    'onDataBinding',
    'onRender',
    'onUnload',
  ];

  /** `slow` picks the hooks that are async. The page's preRender adds a control, which has to catch up. */
  function run(slow) {
    const log = [];
    const logging = (Base, name) => {
      const Type = class extends Base {};
      for (const hook of HOOKS) {
        Type.prototype[hook] = function () {
          const work = () => {
            log.push(`${name}.${hook}`);
            if (name === 'page' && hook === 'onPreRender')
              this.control('box').add(new (logging(Control, 'late'))());
          };
          return slow(`${name}.${hook}`) ? new Promise(setImmediate).then(work) : work();
        };
      }
      return Type;
    };
    const html = render({
      layouts: {
        site: {
          source:
            '<p id="box" runat="server">{{component "card"}}</p>{{#each (list 1)}}{{component "row"}}{{/each}}',
          code: logging(engine.MasterPage, 'master'),
        },
      },
      components: {
        card: { source: 'c', code: logging(UserControl, 'card') },
        row: { source: 'r', code: logging(UserControl, 'row') },
      },
      PageClass: logging(Page, 'page'),
    });
    return { html, log };
  }

  it('make no promise when none is async', () => {
    const { html, log } = run(() => false);
    expect(html).toBe('<p id="box">c</p>r');
    expect(log.join(' ').replaceAll('.on', '.')).toBe(
      'page.frameworkInitialize page.PreInit master.frameworkInitialize card.Init master.Init page.Init page.Load master.Load card.Load ' +
        'page.PreRender late.Init late.Load master.PreRender card.PreRender late.PreRender ' +
        'page.DataBinding master.DataBinding card.DataBinding late.DataBinding row.Init row.Load row.PreRender row.DataBinding ' +
        'page.Render master.Render card.Render late.Render row.Render card.Unload late.Unload row.Unload master.Unload page.Unload',
    );
  });

  it('run once each and in order, whichever are async', async () => {
    const { log: expected } = run(() => false);
    const without = (log, name) => log.filter((entry) => !entry.startsWith(name));
    await fc.assert(
      fc.asyncProperty(fc.subarray(expected), async (slow) => {
        const { html, log } = run((hook) => slow.includes(hook));
        expect(await html).toBe('<p id="box">c</p>r');
        // A control added in passing catches up beside the others, so only its own order is fixed.
        expect(without(log, 'late')).toEqual(without(expected, 'late'));
        expect(log.filter((entry) => entry.startsWith('late'))).toEqual(
          expected.filter((entry) => entry.startsWith('late')),
        );
      }),
      { seed: 5, numRuns: 100 },
    );
  });

  it('fail the render when an async one of a late control fails', async () => {
    const failing = new Control().on('init', () => Promise.reject(new Error('late')));
    await expect(
      withLoad('<p id="p" runat="server"></p>', (page) => void page.control('p').add(failing)),
    ).rejects.toThrow('late');
  });
});

describe('custom controls', () => {
  class Pair extends CompositeControl {
    made = 0;
    createChildControls() {
      this.made++;
      this.add(new HtmlControl('i', { id: 'one' }), new HtmlControl('i', { id: 'two' }));
    }
  }

  it.each([
    ['controls', (pair) => pair.controls.length],
    ['findControl', (pair) => pair.findControl('two') && 2],
    ['add', (pair) => pair.add('x').controls.length - 1],
  ])('have their children when first touched through %s, once', (_, touch) => {
    const pair = new Pair();
    expect([pair.made, touch(pair), pair.made]).toEqual([0, 2, 1]);
    expect(
      withLoad('<p id="p" runat="server"></p>', (page) => void page.control('p').add(pair, new Pair())),
    ).toMatch(/control1_one.*control2_two/);
    expect(pair.made).toBe(1);
  });

  it('get the value of a bound attribute as it is', () => {
    class Count extends CompositeControl {
      render() {
        return String(this.attributes.value('of').length);
      }
    }
    expect(
      withLoad('<app:Count runat="server" of="{{range 1 4}}" />', () => undefined, {
        controls: { count: Count },
      }),
    ).toBe('4');
  });
});

describe('data binding', () => {
  it('follows data that is set in any phase, with nobody asking', () => {
    const source = '<b runat="server" title="{{data.n}}"></b>{{component "list" items=data.items}}';
    const components = {
      list: {
        source: '{{#each props.items}}<i runat="server">{{this}}</i>{{/each}}',
        properties: [{ name: 'items', type: 'list' }],
      },
    };
    for (const phase of ['init', 'load', 'preRender', 'dataBinding', 'render']) {
      const PageClass = class extends Page {
        onPreInit() {
          this.on(phase, () => Object.assign(this.data, { n: 7n, items: [1, 2] }));
        }
      };
      expect([phase, show(source, {}, { PageClass, components })]).toEqual([
        phase,
        '<b title="7"></b><i>1</i><i>2</i>',
      ]);
    }
  });

  it('runs a repeater made in code', () => {
    const repeater = new Repeater((row) => row.add(new HtmlControl('li').add(row.dataItem.name)));
    repeater.on('dataBinding', () => (repeater.dataSource = [{ name: '<a>' }, { name: 'b' }]));
    expect(withLoad('<ul id="u" runat="server"></ul>', (page) => void page.control('u').add(repeater))).toBe(
      '<ul id="u"><li>&lt;a&gt;</li><li>b</li></ul>',
    );
  });

  it('shows dates from code, and hides what is inherited', () => {
    const html = withLoad(
      '{{date data.when "iso"}} {{json data}} [{{data.when.toJSON}}]',
      (page) => void (page.data.when = new Date(0)),
    );
    expect(html).toBe('1970-01-01T00:00:00Z {&quot;when&quot;:&quot;1970-01-01T00:00:00.000Z&quot;} []');
  });
});

describe('a mistake in code', () => {
  const failLater = () => Promise.reject(new Error('Nobody waits for this'));
  const layouts = { site: '<p id="p" runat="server">{{placeholder "main"}}</p>' };
  const attempt = (hook, act) => () => {
    const PageClass = class extends Page {};
    PageClass.prototype[hook] = function () {
      act(this);
    };
    return render({ layouts, PageClass });
  };

  it.each([
    ['onPreInit', (page) => page.findControl('p'), /init or later/],
    ['onPreInit', (page) => page.controls, /init or later/],
    ['frameworkInitialize', (page) => page.header, /init or later/],
    ['frameworkInitialize', (page) => page.add('x'), /addContentTemplate at frameworkInitialize or preInit/],
    ['onLoad', (page) => page.master.add('x'), /server elements at init or later/],
    ['onLoad', (page) => (page.theme = null), /frameworkInitialize or preInit/],
    ['onLoad', (page) => (page.master.placeholderCount = 2), /constructor or frameworkInitialize/],
    ['onLoad', (page) => (page.control('p').id = 'q'), /before adding/],
    ['onPreInit', (page) => page.addContentTemplate('main', failLater), /content template cannot be async/],
    [
      'onLoad',
      (page) => page.control('p').add(Object.assign(new Control(), { createChildControls: failLater })),
      /createChildControls cannot be async/,
    ],
    [
      'onLoad',
      (page) => page.control('p').add(Object.assign(new Repeater(failLater), { dataSource: [1] })),
      /row template cannot be async/,
    ],
    ['onLoad', (page) => page.setRenderMethodDelegate(failLater), /delegate cannot be async/],
    ['onLoad', (page) => page.setRenderMethodDelegate(() => undefined), /must return its HTML/],
    ['onLoad', (page) => page.control('p').add(5), /not number/],
    ['onLoad', () => new Control().clientId, /in its init/],
    ['onLoad', (page) => page.control('p').add(new HtmlControl('b', { id: 'P' })), /Two controls/],
  ])('in %s is named: %s', (hook, act, message) => {
    expect(attempt(hook, act)).toThrow(message);
  });
});

it('refuses a control of an earlier request, however deep it is put', () => {
  const shared = new Control();
  const use = () =>
    withLoad(
      '<p id="p" runat="server"></p>',
      (page) => void page.control('p').add(new HtmlControl().add(shared)),
    );
  use();
  expect(use).toThrow('another request');
});

it('runs a render hook once, though it prepends to its container', () => {
  const html = withLoad('<p id="p" runat="server"></p>', (page) => {
    page.control('p').add(new Control().on('render', ({ parent }) => parent.prepend('x')));
  });
  expect(html).toBe('<p id="p">x</p>');
});

it('reads the data of a class that declares its own', () => {
  class Typed extends Page {
    data = { who: 'Ann' };
  }
  expect(show('{{data.who}}', {}, { PageClass: Typed })).toBe('Ann');
});
