import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { parseInput } from '../api/validation.js';
import { createComponent } from '../components/component.operations.js';
import { CreateComponent } from '../components/component.schemas.js';
import type { Work } from '../editing/work.js';
import type { Workspace } from '../editing/workspace.js';
import { createLayout } from '../layouts/layout.operations.js';
import { CreateLayout } from '../layouts/layout.schemas.js';
import { createPage } from '../pages/page.operations.js';
import { CreatePage } from '../pages/page.schemas.js';

const FOLDER = new URL('../../starter/', import.meta.url);

/** Request bodies, in an order in which each finds what it needs. */
const Manifest = z.strictObject({
  components: z.array(CreateComponent),
  layouts: z.array(CreateLayout),
  pages: z.array(CreatePage),
});

/** Loads the starter site into an installation that has never held anything, all or nothing. */
export async function loadStarter(workspace: Workspace): Promise<void> {
  await workspace.write({ actor: { label: 'Starter site', role: 'designer' } }, async (work) => {
    // Deleted items count: a site that was emptied on purpose stays empty.
    const where = { siteId: work.site.id };
    if ((await work.db.layout.count({ where })) + (await work.db.component.count({ where })) > 0) return;
    await createAll(work, parseInput(Manifest, await withFiles({ $json: 'site.json' })));
  });
}

async function createAll(
  work: Work,
  { components, layouts, pages }: z.infer<typeof Manifest>,
): Promise<void> {
  for (const component of components) await createComponent(work, { ...component, publish: true });
  for (const layout of layouts) await createLayout(work, { ...layout, publish: true });
  for (const page of pages) await createPage(work, { ...page, publish: true });
}

/** Replaces `{"$text": "file"}` with the file's text, and `{"$json": "file"}` with its value. */
async function withFiles(value: unknown): Promise<unknown> {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return Promise.all(value.map(withFiles));
  const read = (file: unknown): Promise<string> => readFile(new URL(String(file), FOLDER), 'utf8');
  if ('$text' in value) return read(value.$text);
  if ('$json' in value) return withFiles(JSON.parse(await read(value.$json)));
  const entries = Object.entries(value).map(async ([key, item]) => [key, await withFiles(item)] as const);
  return Object.fromEntries(await Promise.all(entries));
}
