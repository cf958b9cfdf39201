import { failure, renderResult, show } from './support.js';

it.each([
  ['{{#if (eq page.title "New crane")}}a{{else}}b{{/if}}', 'a'],
  ['{{#if 0}}a{{else if (list)}}b{{else unless ""}}c{{/if}}', 'c'],
  ['{{^if page.description}}empty{{/if}}', 'empty'],
  [
    '{{eq 1 "1"}} {{eq "01" "1"}} {{ne 1 "a"}} {{eq page.description null}} {{eq 0 ""}}',
    'true false true true false',
  ],
  [
    '{{lt 9 "10"}} {{lt "9" "10"}} {{lte 2 2}} {{gt page.updatedAt page.createdAt}} {{gte 1 2}}',
    'true false true true false',
  ],
  ['{{and 1 "a"}} {{or 0 ""}} {{not (list)}}', 'true false true'],
  ['{{default page.description site.settings.none 0}} {{choose page.id "a" "b"}}', '0 a'],
  [
    '{{includes site.locales "en"}} {{includes page.title "cran"}} {{startsWith page.path "/x"}}',
    'true true false',
  ],
  ['{{#each (list "a" "b")}}{{@index}}{{@number}}{{this}}{{#if @first}},{{/if}}{{/each}}', '01a,12b'],
  ['{{#each (list)}}x{{else}}{{site.name}}{{/each}}', 'Harbour'],
  ['{{#each (object a=1 b=2) as |value key|}}{{key}}{{@key}}{{value}}{{/each}}', 'aa1bb2'],
  [
    '{{#each (list (object url="/a" date="d" page=3))}}{{url}} {{date}} {{this.page}} {{page.locale}}{{/each}}',
    '/a d 3 en',
  ],
  ['{{#each (list "/a") as |url|}}{{url url q=1}}{{/each}}', '/a?q=1'],
  [
    '{{#with (object n=1)}}{{#with (object n=2) as |inner|}}{{../n}}{{inner.n}}{{../../site.key}}{{/with}}{{/with}}',
    '12default',
  ],
  ['{{join (range 2 4)}} {{join (slice (range 1 9) -2) "-"}} {{length (range 3 1)}}', '2, 3, 4 8-9 0'],
  [
    '{{lookup site.settings "phone"}}|{{lookup site.settings "toString"}}|{{lookup page "constructor"}}',
    '555 0100||',
  ],
  ['{{site.settings.toString}}{{page.title.trim}}{{page}}{{site.locales}}', ''],
  ['{{upper page.title}} {{lower page.title}} {{concat "a" 1 null}}', 'NEW CRANE new crane a1'],
  ['{{truncate page.title 5}} {{truncate page.title 9}} {{truncate "👩‍👩‍👧👩‍👩‍👧👩‍👩‍👧" 2}}', 'New… New crane 👩‍👩‍👧…'],
  [
    '{{add 1 "2"}} {{subtract 1 2}} {{multiply 2 3}} {{divide 1 4}} {{mod 7 4}} [{{divide 1 0}}]',
    '3 -1 6 0.25 3 []',
  ],
  [
    '{{number 1234.5}} {{number 1234.5 decimals=2 locale="de"}} {{number 5 currency="USD"}}',
    '1,234.5 1.234,50 $5.00',
  ],
  ['{{date page.createdAt}} {{date page.createdAt "long" locale="de"}}', 'January 31, 2030 31. Januar 2030'],
  ['{{date page.createdAt "yyyy-MM-ddTHH:mm" timeZone="Asia/Tokyo"}}', '2030-02-01T07:30'],
  ['{{date page.updatedAt "iso"}}[{{date page.description}}]', '2030-02-01T08:05:09Z[]'],
  ['{{date "2030-03-01" "d MMM \'of\' yy" timeZone="America/Los_Angeles"}}', '1 Mar of 30'],
  [
    '{{url "~/tags/" "a/b c" page=2 empty=""}} {{url "/a?b=1#c" d="&"}}',
    '/tags/a%2Fb%20c?page=2 /a?b=1&amp;d=%26#c',
  ],
  [
    '{{isCurrent "/NEWS/crane/?x"}} {{isWithin "/news"}} {{isWithin "/new"}} {{isWithin "/"}}',
    'true true false false',
  ],
  [
    '<script>{{json (object a=(list 1 true null) b=site.settings.none c="x")}}</script>',
    '<script>{"a":[1,true,null],"c":"x"}</script>',
  ],
  ['\\{{a}} {{{{raw}}}}{{b}}{{{{/raw}}}} {{~! gone ~}} c', '{{a}} {{b}}c'],
  ['a\n{{#if true}}\n  b\n{{/if}}\nc', 'a\n  b\nc'],
])('%s', (source, html) => {
  expect(show(source)).toBe(html);
});

it("formats dates in the site's time zone and the page's language", () => {
  const html = show(
    '{{date page.createdAt "EEEE d MMMM"}}',
    { locale: 'fr' },
    { site: { timeZone: 'Asia/Tokyo' } },
  );
  expect(html).toBe('vendredi 1 février');
});

it('reports when a page that read the clock goes out of date', () => {
  const now = Date.parse('2030-12-31T23:59:30Z');
  const clock = renderResult({ layouts: { site: '{{date now "yyyy"}}' }, now });
  expect([clock.html, clock.expiresAt]).toEqual(['2030', Date.parse('2031-01-01T00:00:00Z')]);
  expect(renderResult({ layouts: { site: '{{date page.createdAt}}' }, now }).expiresAt).toBe(Infinity);
});

it.each([
  ['{{date page.title}}', 'ISO 8601'],
  ['{{date "2030-02-30"}}', 'ISO 8601'],
  ['{{date now "YYYY"}}', 'Did you mean "yyyy"?'],
  ['{{date now timeZone="Mars/Base"}}', 'time zone'],
  ['{{date now locale="not a locale"}}', 'locale'],
  ['{{add page.title 1}}', 'a number'],
  ['{{number 1 currency="euro"}}', 'currency'],
])('%s fails with its place and cause', (source, cause) => {
  expect(failure(() => show(`\n${source}`))).toMatchObject({
    code: 'invalid-argument',
    line: 2,
    message: expect.stringContaining(cause),
  });
});
