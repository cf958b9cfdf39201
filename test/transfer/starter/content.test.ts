import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { sanitiseHtml } from '../../../src/core/blocks/rich-text/sanitise.js';
import { ADMIN_TOKEN, startApp } from '../../support/app.js';
import { PATHS } from './site.js';

const FOLDER = new URL('../../../starter/', import.meta.url);

let app;
let client;

beforeAll(async () => {
  app = await startApp({ starter: true });
  client = app.client;
});

afterAll(() => app?.close());

async function pageAt(path) {
  const [{ id }] = await client.all(`/api/pages?path=${path}`);
  return client.get(`/api/pages/${id}`);
}

const blocksOf = (page) => Object.values(page.contents).flat();

/** Runs a page's shell samples in order, and returns what each printed. */
async function runSamples(path) {
  const samples = blocksOf(await pageAt(path)).filter(({ properties }) => properties?.language === 'shell');
  const outputs = [];
  for (const { properties } of samples) {
    const script = `set -e; curl() { command curl -q --fail --noproxy '*' "$@"; }\n${properties.code}`;
    const { stdout } = await promisify(execFile)(
      'sh',
      ['-c', script.replaceAll('http://127.0.0.1:3000', app.origin)],
      { env: { ...process.env, MASTERPAGE_ADMIN_TOKEN: ADMIN_TOKEN } },
    );
    outputs.push(stdout);
  }
  return outputs;
}

it.each(PATHS)('builds %s through three layouts', async (path) => {
  const page = await pageAt(path);
  const { events } = await client.get(`/api/pages/${page.id}/trace`);

  const chain = new Set(events.filter(({ action }) => action === 'register').map(({ owner }) => owner));
  expect([...chain]).toEqual([page.layout, 'starter-frame', 'starter']);
});

it('answers an unknown address with its own not-found page', async () => {
  const { status, text } = await client.visit('/nowhere');

  expect(status).toBe(404);
  expect(text).toContain('Nothing fills this address.');
});

it('holds only rich text that the sanitiser leaves whole', () => {
  const read = (file) => readFileSync(new URL(file, FOLDER), 'utf8');
  const texts = readdirSync(new URL('pages', FOLDER))
    .filter((file) => file.endsWith('.json'))
    .flatMap((file) => blocksOf(JSON.parse(read(`pages/${file}`))))
    .filter(({ type }) => type === 'html')
    .map(({ html }) => (html.$text ? read(html.$text) : html));

  expect(texts.length).toBeGreaterThan(PATHS.length);
  expect(texts.flatMap((html) => sanitiseHtml(html).removed)).toEqual([]);
});

it('describes every layout and component, labels every property, and leaves plain names free', async () => {
  const items = [...(await client.all('/api/layouts')), ...(await client.all('/api/components'))];
  const fields = items
    .flatMap(({ properties = [] }) => properties)
    .flatMap((one) => [one, ...(one.fields ?? [])]);

  expect(fields).not.toEqual([]);
  expect(fields.filter(({ label }) => !label)).toEqual([]);
  expect(items.filter(({ name, description }) => !description || !name.startsWith('starter'))).toEqual([]);
});

describe('the curl examples', () => {
  it('on /the-grid change the count', async () => {
    await runSamples('/the-grid');

    expect(await client.html('/the-grid')).toContain('Tile 8 of 8');
  });

  it('on /lifecycle return the trace that the page shows', async () => {
    const [output] = await runSamples('/lifecycle');

    const traced = JSON.parse(output)
      .events.filter(({ action }) => action === 'instantiate')
      .flatMap(({ owner, placeholder, filledBy }) => [owner, placeholder, filledBy ?? 'Its default']);
    const cells = (await client.html('/lifecycle')).matchAll(/<td>(?:<code>)?([^<]+)/g);
    expect([...cells].map(([, text]) => text)).toEqual(traced);
  });

  it('on /publishing save a draft and then publish it', async () => {
    const answers = (await runSamples('/publishing')).map((output) => JSON.parse(output));

    expect(answers).toMatchObject([{ status: 'changed' }, { status: 'published' }]);
    expect(await client.html('/the-grid')).toContain('Tile 4 of 4');
  });

  it('on /rest-api make a live page', async () => {
    const outputs = await runSamples('/rest-api');

    expect(JSON.parse(outputs[0]).items).toMatchObject([{ name: 'starter' }]);
    expect(outputs.at(-1)).toMatch(/class="masthead".*<h1>My page<\/h1>.*Made with curl\./s);
  });
});
