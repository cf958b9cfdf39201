// The site that the benchmarks serve.
const PLACEHOLDERS = 12;
const WORDS =
  `the of and to in a is that for on with as at by from ferries leave north pier every hour weather tide permitting
  harbour master berth vessel cargo timber pilot channel buoy anchor quay crane season notice visitors mooring fees depth water
  morning evening office closed open repairs dredging lock gates sailing club regatta lifeboat station fuel winter storage`.split(
    /\s+/,
  );
const PARAGRAPH_CHARACTERS = 1_190;

export const STYLE = '.rule{margin:0 auto}'.repeat(250);
export const LINKS = ['news', 'tides', 'berths', 'contact'];

export const ROOT_SOURCE = `<!doctype html>
<html lang="{{page.locale}}">
<head runat="server"><title>{{page.title}} · {{site.name}}</title><style>${STYLE}</style></head>
<body>{{component "menu" label="Main"}}{{placeholder "body"}}{{component "menu" label="Footer"}}</body>
</html>`;

/** Three layouts, a component, and one page of about 20 KB with twelve filled placeholders. Returns the page. */
export async function createSite(api) {
  const publish = true;
  const links = `{{#each (list "${LINKS.join('" "')}")}}<a href="/{{this}}">{{this}}</a>{{/each}}`;
  await api('POST', '/api/components', {
    name: 'menu',
    source: `<nav aria-label="{{props.label}}">${links}</nav>`,
    properties: [{ name: 'label' }],
    publish,
  });
  await api('POST', '/api/layouts', { name: 'root', source: ROOT_SOURCE, publish });
  const section = '{{#content "body"}}<main><h1>{{page.title}}</h1>{{placeholder "main"}}</main>{{/content}}';
  await api('POST', '/api/layouts', { name: 'section', parent: 'root', source: section, publish });
  const leaf = await api('POST', '/api/layouts', {
    name: 'leaf',
    parent: 'section',
    source:
      '{{#content "main"}}{{#placeholders}}<section class="cell-{{@number}}">{{placeholder}}</section>{{/placeholders}}{{/content}}',
    placeholderCount: PLACEHOLDERS,
    publish,
  });
  const contents = Object.fromEntries(
    leaf.placeholders.map(({ name }, index) => [name, `<p>${paragraph(index + 1)}</p>`]),
  );
  return api('POST', '/api/pages', { path: '/', title: 'Harbour', layout: 'leaf', contents, publish });
}

/** Copies a published page in SQL, as /page-FROM to /page-TO: the API would take minutes. */
export async function copyPage(sql, pageId, from, to) {
  await sql.query('BEGIN');
  await sql.query(
    `CREATE TEMPORARY TABLE copy ON COMMIT DROP AS
     SELECT gen_random_uuid() AS page_id, gen_random_uuid() AS id, '/page-' || n AS path, published_revision_id AS original, site_id
     FROM generate_series($2::int, $3::int) AS n, pages WHERE pages.id = $1`,
    [pageId, from, to],
  );
  await sql.query(`
    INSERT INTO pages (id, site_id, draft_path_key, live_path_key, first_published_at)
      SELECT page_id, site_id, path, path, now() FROM copy;
    INSERT INTO page_revisions (id, page_id, number, origin, note, path, title, description, locale, layout_id, created_by)
      SELECT copy.id, copy.page_id, 1, 1, '', copy.path, copy.path, '', locale, layout_id, created_by
      FROM copy JOIN page_revisions r ON r.id = original;
    INSERT INTO page_contents SELECT id, placeholder_id, blocks FROM copy JOIN page_contents ON revision_id = original;
    INSERT INTO revision_references (revision_id, site_id, item_type, item_id, targets)
      SELECT id, copy.site_id, 'page', page_id, targets FROM copy JOIN revision_references ON revision_id = original;
    UPDATE pages SET draft_revision_id = copy.id, published_revision_id = copy.id FROM copy WHERE pages.id = copy.page_id;
    COMMIT`);
  await sql.query('VACUUM ANALYZE');
}

/** The same for the same seed. It packs about as well as prose does, which a repeated sentence would not. */
function paragraph(seed) {
  let [text, state] = ['', seed * 7_919];
  const next = () => (state = (state * 48_271) % 2_147_483_647);
  while (text.length < PARAGRAPH_CHARACTERS)
    text += `${next() % 5 === 0 ? next().toString(36) : WORDS[next() % WORDS.length]} `;
  return text.slice(0, PARAGRAPH_CHARACTERS);
}
