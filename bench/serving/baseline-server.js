// The servers that Masterpage is held against: `node baseline-server.js KIND FILE`, where FILE holds the page.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const [kind, file] = process.argv.slice(2);
const { html, page, style } = JSON.parse(readFileSync(file, 'utf8'));

const listener = kind === 'bare' ? bare() : await withPartials();
const server = createServer(listener).listen(0, '127.0.0.1', () =>
  console.log(`Site http://127.0.0.1:${server.address().port}/`),
);

function bare() {
  const body = Buffer.from(html);
  const headers = { 'content-type': 'text/html; charset=utf-8', 'content-length': body.length };
  return (_request, response) => response.writeHead(200, headers).end(body);
}

/** The same page from three nested partials and one for the menu, compiled once. */
async function withPartials() {
  const [{ default: express }, { default: Handlebars }] = await Promise.all([
    import('express'),
    import('handlebars'),
  ]);
  const partials = {
    menu: '<nav aria-label="{{label}}">{{#each @root.links}}<a href="/{{this}}">{{this}}</a>{{/each}}</nav>',
    root: `<!doctype html>\n<html lang="{{locale}}">\n<head><title>{{title}} · {{site}}</title><style>${style}</style></head>\n<body>{{> menu label="Main"}}{{> @partial-block}}{{> menu label="Footer"}}</body>\n</html>`,
    section: '{{#> root}}<main><h1>{{title}}</h1>{{> @partial-block}}</main>{{/root}}',
  };
  for (const [name, source] of Object.entries(partials))
    Handlebars.registerPartial(name, Handlebars.compile(source));
  const leaf = Handlebars.compile(
    '{{#> section}}{{#each contents}}<section class="cell-{{number}}">{{{html}}}</section>{{/each}}{{/section}}',
  );
  const read = kind === 'prisma' ? await readerOf(process.env.DATABASE_URL) : () => page;
  return express().get('/', async (_request, response) => response.send(leaf(await read())));
}

/** One Prisma query for the page's content. */
async function readerOf(url) {
  const { Database } = await import('../../dist/platform/database/database.js');
  const { client } = new Database(url, () => {});
  const { publishedRevisionId: revisionId } = await client.page.findUniqueOrThrow({ where: { id: page.id } });
  return async () => {
    const rows = await client.pageContent.findMany({ where: { revisionId } });
    const htmlOf = (id) => rows.find(({ placeholderId }) => placeholderId === id).blocks[0].html;
    return { ...page, contents: page.contents.map(({ id, number }) => ({ number, html: htmlOf(id) })) };
  };
}
