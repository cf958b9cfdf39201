import fc from 'fast-check';
import { CONTACT } from '../../content/forms/support.js';
import { uploadImage } from '../../content/media/support.js';
import { eventually, slots, useSite } from '../../support/app.js';
import { makeJobsDue } from '../../support/jobs.js';
import { IS_THOROUGH } from '../../support/thorough.js';
import { forgetParsedReferences, storedReferences } from './support.js';

const t = useSite();

/** Two of each kind. Every one has a word that stands nowhere but in references to it, so a plain scan can find them. */
async function makeTargets(site) {
  const targets = [];
  const add = (address, word, sources, blocks = []) => targets.push({ address, word, sources, blocks });
  await site.layout('site', slots('main', 'aside'));
  await site.component('holder', '{{props.value}}', { properties: [{ name: 'value' }] });
  await site.ok('patch', `/api/sites/${site.key}`, { settings: { settingx: '', settingy: '' } });
  const held = (value) => ({ type: 'component', name: 'holder', properties: { value } });
  for (const mark of ['x', 'y']) {
    const [card, sheet, menu, path, setting] = ['card', 'sheet', 'menu', '/path', 'setting'].map(
      (stem) => stem + mark,
    );
    await site.component(card, 'Card');
    add(
      `components/${card}`,
      card,
      [`{{component "${card}"}}`, `{{~ component\n'${card.toUpperCase()}' ~}}`],
      [{ type: 'component', name: card }],
    );
    await site.ok('post', '/api/assets', { name: `${sheet}.css`, source: 'a {}', publish: true });
    add(`assets/${sheet}.css`, sheet, [`{{asset "${sheet}.css"}}`, `{{#if (asset '${sheet}.CSS')}}{{/if}}`]);
    await site.ok('post', '/api/menus', { name: menu });
    add(`menus/${menu}`, menu, [
      `{{#each (menu "${menu}")}}{{/each}}`,
      `{{#if now}}{{else if ( menu "${menu}" )}}{{/if}}`,
    ]);
    add(`site-settings/site/values/${setting}`, setting, [
      `{{site.settings.${setting}}}`,
      `{{@root.site.settings.[${setting}]}}`,
    ]);
    const form = await site.ok('post', '/api/forms', { name: `form${mark}`, fields: CONTACT });
    add(
      `forms/${form.id}`,
      `${form.name}|${form.id}`,
      [`{{form "${form.name}"}}`, `{{form "${form.id}"}}`],
      [{ type: 'form', form: form.id }],
    );
    const { id, permalink } = await uploadImage(site, `${mark}.jpg`);
    const image = `<img src="${permalink}" alt="">`;
    add(
      `media/${id}`,
      id,
      [image, `{{image "${id.toUpperCase()}"}}`],
      [image, { type: 'image', media: id }, held(id)],
    );
    const link = `<a href="${path}?a=b">Link</a>`;
    add(
      `pages/${(await site.page(path, 'site')).id}`,
      path,
      [link, `{{url "${path}"}}`, `<a href='~${path}/'></a>`],
      [link, held(path)],
    );
  }
  return targets;
}

const mentions = fc.array(fc.tuple(fc.nat(13), fc.nat(4)), { maxLength: 4 });
const step = fc.record({
  verb: fc.constantFrom('page', 'page', 'layout', 'component', 'move', 'restore', 'delete'),
  slot: fc.nat(1),
  publish: fc.boolean(),
  mentions,
});

/** Applies a step, and returns the address of the item that it made, if any. */
async function take(site, targets, items, { verb, slot, publish, mentions }, serial) {
  const pick = (list, way) => list[way % list.length];
  const source = mentions.map(([index, way]) => pick(targets[index].sources, way)).join(' ');
  const blocks = mentions.map(([index, way]) => {
    const { blocks, sources } = targets[index];
    return pick([...blocks, ...sources.map((one) => ({ type: 'template', source: one }))], way);
  });
  const type = ['layout', 'component'].includes(verb) ? verb : 'page';
  const [key, item] = [type + slot, items.get(type + slot)];
  const content =
    type === 'page'
      ? { contents: { main: blocks.slice(0, 2), aside: blocks.slice(2) } }
      : { source: `.${source}` };
  if (item === undefined) {
    const naming = type === 'page' ? { path: `/p${serial}`, title: 'Title', layout: 'site' } : { name: key };
    const { id } = await site.ok('post', `/api/${type}s`, { ...naming, ...content, publish });
    items.set(key, { id, address: `/api/${type}s/${id}` });
  } else if (verb === type) await site.ok('patch', item.address, { ...content, publish });
  else if (verb === 'move')
    await site.ok('post', '/api/pages/move', {
      from: (await site.get(item.address)).path,
      to: `/p${serial}`,
      publish,
    });
  else if (verb === 'restore') await site.ok('post', `${item.address}/revisions/1/restore`);
  else {
    await site.ok('delete', item.address);
    items.delete(key);
  }
}

async function scan(site, items) {
  const texts = [];
  for (const { id, address } of items.values()) {
    const { revision, publishedRevision } = await site.get(address);
    const textOf = async (number) =>
      number === null ? '' : JSON.stringify(await site.get(`${address}/revisions/${number}`));
    texts.push({ id, live: await textOf(publishedRevision), draft: await textOf(revision) });
  }
  return (word) =>
    texts
      .map(({ id, live, draft }) => ({ id, live: word.test(live), draft: word.test(draft) }))
      .filter(({ live, draft }) => live || draft);
}

it('agrees with a plain scan of the content after any edits, and with a later reading of every revision', async () => {
  const [targets, items] = [await makeTargets(t.site), new Map()];
  const byId = (a, b) => a.id.localeCompare(b.id);
  const found = new Set();
  let serial = 0;

  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 6 }), async (steps) => {
      for (const one of steps) await take(t.site, targets, items, one, serial++);
      const holdersOf = await scan(t.site, items);
      for (const { address, word } of targets) {
        const users = (await t.site.all(`/api/${address}/used-by`)).map(({ id, live, draft }) => ({
          id,
          live,
          draft,
        }));
        expect([address, users.sort(byId)]).toEqual([address, holdersOf(new RegExp(word, 'i')).sort(byId)]);
        if (users.length > 0) found.add(address.split('/')[0]);
      }
    }),
    { seed: 15, numRuns: IS_THOROUGH ? 100 : 8, endOnFailure: true },
  );
  expect(found.size).toBe(targets.length / 2);

  // Content that moves to another placeholder is copied in SQL.
  await t.site.page('/moved', 'site', { aside: targets[0].blocks });
  await t.site.ok('patch', '/api/layouts/site', {
    source: slots('main'),
    publish: true,
    move: { aside: 'main' },
  });
  const written = await storedReferences(t.app.databaseUrl);
  await forgetParsedReferences(t.app.databaseUrl);
  await makeJobsDue(t.app.databaseUrl, 'complete-references');
  await eventually(async () => expect(await storedReferences(t.app.databaseUrl)).toEqual(written));
});
