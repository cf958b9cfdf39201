import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUp, temporaryFolder } from '../support/process.js';
import { INTERFACES, refresh } from './interfaces.js';

const [api, types, names] = INTERFACES.map((one) => ({ ...one, text: readFileSync(one.file, 'utf8') }));

afterEach(cleanUp);

it.each([api, types, names])(
  'keeps the promises of $name, and has recorded any new ones',
  async (promised) => {
    const current = await promised.describe();

    expect(promised.breaks(promised.text, current)).toEqual([]);
    if (current !== promised.text)
      throw new Error(`${promised.name} is out of date, though nothing breaks. Run "npm run promises".`);
  },
);

describe('a change to the API', () => {
  function breaksAfter(change) {
    const document = JSON.parse(api.text);
    const { paths, components } = document;
    change({ ...components.schemas, paths, list: paths['/api/layouts'].get });
    return api.breaks(api.text, JSON.stringify(document));
  }
  const drop = (list, item) => list.splice(list.indexOf(item), 1);

  it.each([
    ['GET /api/audit is gone', ({ paths }) => delete paths['/api/audit']],
    ['POST /api/layouts: body.source is now required', (d) => d.CreateLayout.required.push('source')],
    ['POST /api/layouts: body.source is gone', (d) => delete d.CreateLayout.properties.source],
    ['body.source has a stricter maxLength', (d) => (d.CreateLayout.properties.source.maxLength = 9)],
    ['body.source has a stricter pattern', (d) => (d.CreateLayout.properties.source.pattern = '^a')],
    ['body.parent can no longer be null', (d) => delete d.CreateLayout.properties.parent.nullable],
    ['body.role can no longer be "editor"', (d) => drop(d.CreateToken.properties.role.enum, 'editor')],
    ['POST /api/pages: body.contents.*.type can no longer be', (d) => d.NewBlock.oneOf.pop()],
    ['POST /api/layouts: answer.source is gone', (d) => delete d.Layout.properties.source],
    ['answer.source can now be absent', (d) => drop(d.Layout.required, 'source')],
    ['answer.name can now be null', (d) => (d.Layout.properties.name.nullable = true)],
    ['answer.name can now be integer', (d) => (d.Layout.properties.name.type = 'integer')],
    ['parameters.query.limit is gone', ({ list }) => (list.parameters = [])],
    [
      'parameters.query.site is now required',
      ({ list }) => list.parameters.map((one) => (one.required = true)),
    ],
    ['GET /api/layouts: it no longer answers 200', ({ list }) => delete list.responses[200]],
    ['GET /api/layouts: it now needs the role editor', ({ list }) => (list['x-least-role'] = 'editor')],
  ])('is a break: %s', (fault, change) => {
    expect(breaksAfter(change)).toContainEqual(expect.stringContaining(fault));
  });

  it('is a break if it renames a problem', () => {
    const renamed = api.text.replaceAll('`name-taken`', '`name-in-use`');

    expect(api.breaks(api.text, renamed)).toContain('the problem 409 name-taken is gone');
  });

  it('is no break if it only adds or relaxes', () => {
    const breaks = breaksAfter(({ paths, list, Block, CreateLayout, CreateToken, Layout }) => {
      paths['/api/other'] = paths['/api/audit'];
      list.parameters.unshift({ name: 'extra', in: 'query', schema: { type: 'string' } });
      Object.assign(list, { summary: 'Reworded', 'x-least-role': 'anyone' });
      Block.oneOf.unshift({ type: 'object', properties: { type: { type: 'string', enum: ['video'] } } });
      CreateLayout.properties.extra = Layout.properties.extra = { type: 'string' };
      CreateLayout.properties.name.maxLength *= 2;
      drop(CreateLayout.required, 'name');
      CreateToken.properties.role.enum.push('owner');
      Layout.required.push('extra');
    });

    expect(breaks).toEqual([]);
  });
});

describe('a change to the types', () => {
  /** All edits go together, as each comparison starts the compiler. */
  function breaksAfter(edits) {
    const edited = edits.reduce((text, [from, to]) => {
      expect(text).toContain(from);
      return text.replaceAll(from, to);
    }, types.text);
    return types.breaks(types.text, edited);
  }
  const UNFIT = 'has a type that does not fit the old one';

  it('is a break if code that compiled might no longer', () => {
    const edits = [
      ['  urlFor,\n', '', 'urlFor is no longer exported'],
      ['  Repeater,', '  type Repeater,', 'Repeater is now only a type'],
      ['prepend(child: Control | string): this;', '', 'Control.prepend is gone'],
      ['protected onPreInit?(): Hook;', '', 'Page.onPreInit is gone'],
      ['regenerate(): void;', '', 'Session.regenerate is gone'],
      ['set title(title: string);', '', 'Page.title is now read-only'],
      ['update(): void;', 'protected update(): void;', 'UpdatePanel.update is no longer public'],
      ['validate(group?: string)', 'validate()', 'Page.validate takes fewer arguments'],
      ['resolveUrl(url: string)', 'resolveUrl(url: string, base: string)', `Control.resolveUrl ${UNFIT}`],
      ['(...children: (Control | string)[])', '(...children: Control[])', `Control.add ${UNFIT}`],
      ['get clientId(): string;', 'get clientId(): string | null;', `Control.clientId ${UNFIT}`],
      ['readonly starter?: boolean', 'readonly starter: boolean', `MasterpageOptions.starter ${UNFIT}`],
      [
        'readonly title?: string;',
        'readonly title?: string; theme: 1;',
        'TemplateOptions.theme is now required',
      ],
      ['"warn",', '', `LOG_LEVELS ${UNFIT}`],
      ['readonly inject?: readonly InjectionToken[];', '', `Injected ${UNFIT}`],
      [
        'HtmlImage extends HtmlControl',
        'HtmlImage extends Control',
        'HtmlImage no longer extends HtmlControl',
      ],
    ];

    expect(breaksAfter(edits).sort()).toEqual(edits.map(([, , fault]) => fault).sort());
  });

  it('is no break if it only adds, widens or renames what is not exported', () => {
    const breaks = breaksAfter([
      ['  urlFor,\n', '  urlFor,\n  type ViewState,\n'],
      ['update(): void;', 'update(force?: boolean): void; refresh(): void;'],
      ['prepend(child: Control | string)', 'prepend(first: Control | string | number)'],
      ['on(event: ControlPhase', 'on(event: "other" | ControlPhase'],
      ['readonly starter?: boolean;', 'readonly starter?: boolean | string; readonly extra?: string;'],
      ['readonly method: string;', 'readonly method: string; readonly address: string;'],
      ['"warn",', '"warn", "trace",'],
      ['readonly init: "onInit";', 'readonly init: "onInit"; readonly save: "onSave";'],
      ['ContentTemplate = ', 'Filler = '],
      ['template: ContentTemplate', 'template: Filler'],
    ]);

    expect(breaks).toEqual([]);
  });
});

describe('a change to the names', () => {
  it.each([
    'masterpage restore ARGUMENT',
    'masterpage push takes --dry-run',
    'exit code 4 conflict',
    'setting MASTERPAGE_DATA',
    'template helper placeholder',
    'template data page.title',
  ])('is a break if it takes away "%s"', (line) => {
    expect(names.breaks(names.text, names.text.replace(`${line}\n`, ''))).toEqual([`"${line}" is gone`]);
  });
});

it('records an addition, but writes no file if one has a break, unless told to overwrite', async () => {
  const files = ['first', 'second'].map((name) => join(temporaryFolder(), name));
  const record = (texts, options) =>
    refresh(
      files.map((file, at) => ({ file, breaks: names.breaks, describe: () => texts[at] })),
      options,
    );
  const recorded = () => files.map((file) => readFileSync(file, 'utf8'));
  for (const file of files) writeFileSync(file, 'a');

  await record(['a\nb', 'a']);
  await expect(record(['a\nb\nc', 'b'])).rejects.toThrow('"a" is gone');
  expect(recorded()).toEqual(['a\nb', 'a']);
  await record(['c', 'b'], { overwrite: true });
  expect(recorded()).toEqual(['c', 'b']);
});
