import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT } from '../support/process.js';

const { parsers } = await globalThis.loadNatively('prettier/plugins/markdown');

export const read = (file) => readFileSync(join(PROJECT_ROOT, file), 'utf8');

const markdownIn = (folder, options) =>
  readdirSync(join(PROJECT_ROOT, folder), options)
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name));
const descendantsOf = (node) => [node, ...(node.children ?? []).flatMap(descendantsOf)];
export const textOf = (node) => node.value ?? (node.children ?? []).map(textOf).join('');

/** The anchor that GitHub gives a heading. */
const anchorOf = (heading) =>
  textOf(heading)
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

async function nodesOf(page) {
  let section = page;
  return descendantsOf(await parsers.markdown.parse(read(page), {})).map((node) => {
    if (node.type === 'heading') section = `${page}#${anchorOf(node)}`;
    return { ...node, page, section };
  });
}

export const PAGES = [...markdownIn('.'), ...markdownIn('docs', { recursive: true })];
const NODES = (await Promise.all(PAGES.map(nodesOf))).flat();

/** The manual's Markdown nodes of some types, each with its `page` and its `section`, such as "docs/developers/api.md#pages". */
export const nodes = (...types) => NODES.filter(({ type }) => types.includes(type));
