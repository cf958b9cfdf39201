import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cleanUp, cli, PROJECT_ROOT, spawnMasterpage } from '../support/process.js';
import { load } from '../transfer/git/support.js';
import { nodes, PAGES, read, textOf } from './manual.js';

const { describeSettings } = await load('platform/settings/settings');
const { describeApi } = await load('host/app/cms');
const { PROBLEM_STATUS } = await load('platform/http/problem');
afterAll(cleanUp);

const exists = (path) => existsSync(join(PROJECT_ROOT, path));
const filesUnder = (folder, ending) =>
  readdirSync(join(PROJECT_ROOT, folder), { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name));

/** Each match of `pattern` in the manual's code, inline or fenced, for which `isKnown` does not hold. */
function strangers(pattern, isKnown) {
  const found = nodes('inlineCode', 'code').flatMap(({ value, section }) =>
    Array.from(value.matchAll(pattern), (match) => ({ section, match })),
  );
  expect(found).not.toEqual([]);
  return found
    .filter(({ match }) => !isKnown(...match))
    .map(({ section, match }) => `${section}: ${match[0]}`);
}

describe('links', () => {
  const links = nodes('link', 'image', 'definition')
    .filter(({ url }) => !/^\w+:/.test(url))
    .map(({ page, url }) => {
      const [path, anchor] = url.split('#');
      return { page, url, anchor, file: path === '' ? page : join(dirname(page), path) };
    });

  it('lead to files and headings that exist', () => {
    const headings = nodes('heading').map(({ section }) => section);
    const broken = links.filter(({ file, anchor }) =>
      anchor ? !headings.includes(`${file}#${anchor}`) : !exists(file),
    );
    expect(broken.map(({ page, url }) => `${page}: ${url}`)).toEqual([]);
  });

  it.each(['README.md', 'docs/README.md'])('lead from %s to every page', (index) => {
    const reached = [
      index,
      'README.md',
      ...links.filter(({ page }) => page === index).map(({ file }) => file),
    ];
    expect(PAGES.filter((page) => !reached.includes(page))).toEqual([]);
  });

  it('show every picture', () => {
    expect(
      filesUnder('docs/images', /./).filter((image) => !links.some(({ file }) => file === image)),
    ).toEqual([]);
  });
});

it('documents every setting with its default, and names no other', () => {
  const settings = Array.from(describeSettings().matchAll(/^ {2}(\w+) .*?(?: \(default: (.*)\))?$/gm));
  const rows = nodes('tableRow').filter(({ section }) => section === 'docs/operators/running.md#settings');

  expect(rows.slice(1).map(({ children }) => children.slice(0, 2).map(textOf))).toEqual(
    settings.map(([, name, fallback = 'none']) => [name, fallback]),
  );
  expect(strangers(/MASTERPAGE_\w+/g, (name) => settings.some((setting) => setting[1] === name))).toEqual([]);
});

it('documents every command, and names no other', async () => {
  const { stdout } = await spawnMasterpage({}, { command: cli('--help') }).ended;
  const commands = /^Commands:\n(.*?)\n\n/ms.exec(stdout)[1].match(/(?<=^ {2})(?!help)[\w-]+/gm);
  const table = nodes('table').find(({ section }) => section === 'docs/operators/running.md#commands');

  expect(commands.filter((name) => !textOf(table).includes(`masterpage ${name}`))).toEqual([]);
  expect(strangers(/^(?:npx )?masterpage (\w[\w-]*)/gm, (_, name) => commands.includes(name))).toEqual([]);
});

it('documents every script, and names no other', () => {
  const scripts = Object.keys(JSON.parse(read('package.json')).scripts);
  const typed = scripts.filter((name) => !/^(pre|post)/.test(name));

  expect(typed.filter((name) => !new RegExp(`npm (run )?${name}\``).test(read('CONTRIBUTING.md')))).toEqual(
    [],
  );
  expect(strangers(/npm run ([\w:-]+)/g, (_, name) => scripts.includes(name))).toEqual([]);
});

it('names only routes that the API has', async () => {
  const routes = Object.entries((await describeApi()).paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => new RegExp(`^${method} ${path.replace(/\{\w+\}/g, '[^/]+')}$`, 'i')),
  );
  const isRoute = (call) => routes.some((route) => route.test(call));
  expect(strangers(/^(GET|POST|PUT|PATCH|DELETE) \/api\/[\w/.-]+/g, isRoute)).toEqual([]);
});

it('lists every problem code under its status', () => {
  const rows = read('docs/developers/api.md').split('\n');
  const isListed = ([code, status]) =>
    rows.some((row) => row.startsWith(`| ${status} `) && row.includes(`\`${code}\``));
  expect(Object.entries(PROBLEM_STATUS).filter((problem) => !isListed(problem))).toEqual([]);
});

it('names only source files that exist', () => {
  expect(strangers(/^(src|admin\/src|test|prisma|scripts|bench|docs)\/[\w./-]*$/g, exists)).toEqual([]);
});

it('names, in the steps of the guides, only buttons and fields that the admin has', () => {
  const source = filesUnder('admin/src', /\.tsx?$/)
    .map(read)
    .join();
  // The publish dialog puts the first two together, and the last is an icon.
  const known = `${source} Publish later, Publish now, ⋯`;
  const labels = nodes('strong')
    .filter(({ page }) => /^docs\/\w+\/README\.md$/.test(page))
    .map(textOf);
  // Bold text in lower case is a term, and with a full stop a warning.
  expect(labels.filter((label) => !/^[a-z]|\.$/.test(label) && !known.includes(label))).toEqual([]);
});
