import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { formKind } from '../../content/forms/form.kind.js';
import { CreateForm } from '../../content/forms/form.schemas.js';
import { TranslateStrings } from '../../content/languages/language.schemas.js';
import { translateStrings } from '../../content/languages/strings.js';
import type { MediaIntake } from '../../content/media/intake.js';
import { addMedia } from '../../content/media/media.operations.js';
import { UpdateMedia } from '../../content/media/media.schemas.js';
import { menuKind } from '../../content/navigation/menu.kind.js';
import { CreateMenu } from '../../content/navigation/menu.schemas.js';
import { orderPages } from '../../content/pages/page-order.js';
import { createPage } from '../../content/pages/page.operations.js';
import { CreatePage, OrderPages } from '../../content/pages/page.schemas.js';
import { createRedirect } from '../../content/redirects/redirect.operations.js';
import { CreateRedirect } from '../../content/redirects/redirect.schemas.js';
import { updateSite } from '../../content/sites/site.operations.js';
import type { Work } from '../../core/work/work.js';
import type { Workspace } from '../../core/work/workspace.js';
import { assetKind, CreateAsset } from '../../design/assets/asset.kind.js';
import { componentKind, CreateComponent } from '../../design/components/component.kind.js';
import { layoutKind } from '../../design/layouts/layout.kind.js';
import { CreateLayout } from '../../design/layouts/layout.schemas.js';
import { parseInput } from '../../platform/http/validation.js';

const publish = true;

/** Loads the starter site into an installation that has never held anything, all or nothing. */
export async function loadStarter(workspace: Workspace, intake: MediaIntake): Promise<void> {
  await workspace.write({ actor: { label: 'Starter site', role: 'administrator' } }, async (work) => {
    // Every change is in the audit log, so a site that was emptied on purpose stays empty.
    if ((await work.db.auditEntry.findFirst({ where: { siteId: work.site.id } })) !== null) return;
    const manifest = z
      .record(z.string(), z.unknown())
      .parse(JSON.parse(String(await readStarterFile('site.json'))));
    const locales = z.array(z.string()).parse(manifest.locales);
    await updateSite(work, { locales: [...work.site.locales, ...locales] });
    await createAll(work, manifest, intake);
  });
}

/** The manifest's lists hold request bodies. They are made in an order in which each finds what it needs. */
async function createAll(work: Work, manifest: Record<string, unknown>, intake: MediaIntake): Promise<void> {
  const ids = new Map<string, string>();
  async function* bodies<Schema extends z.ZodType>(
    list: string,
    schema: Schema,
  ): AsyncGenerator<z.output<Schema>> {
    for (const entry of z.array(z.unknown()).parse(manifest[list]))
      yield parseInput(schema, await resolveReferences(entry, ids));
  }

  for await (const asset of bodies('assets', CreateAsset))
    await assetKind.create(work, { ...asset, publish });
  for await (const { name = '', ...facts } of bodies('media', UpdateMedia)) {
    const { id } = await addMedia(work, await intake.fromBuffer(await readStarterFile(`media/${name}`)), {
      name,
      ...facts,
    });
    ids.set(name, id);
  }
  for await (const form of bodies('forms', CreateForm))
    ids.set(form.name, await formKind.saveBody(work, form));
  for await (const component of bodies('components', CreateComponent))
    await componentKind.create(work, { ...component, publish });
  for await (const layout of bodies('layouts', CreateLayout))
    await layoutKind.create(work, { ...layout, publish });
  for await (const page of bodies('pages', CreatePage)) {
    const { id, path } = await createPage(work, { ...page, publish });
    ids.set(path, id);
  }
  for await (const order of bodies('orders', OrderPages)) await orderPages(work, order);
  for await (const menu of bodies('menus', CreateMenu)) await menuKind.saveBody(work, menu);
  for await (const redirect of bodies('redirects', CreateRedirect)) await createRedirect(work, redirect);
  for await (const strings of bodies('strings', TranslateStrings)) await translateStrings(work, strings);
}

const FOLDER = new URL('../../../starter/', import.meta.url);

function readStarterFile(file: unknown): Promise<Buffer> {
  return readFile(new URL(String(file), FOLDER));
}

/**
 * Replaces `{"$text": "file"}` with the file's text, `{"$json": "file"}` with its value, and `{"$id": "name"}` with
 * the id of something that was made earlier.
 */
async function resolveReferences(value: unknown, ids: ReadonlyMap<string, string>): Promise<unknown> {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return Promise.all(value.map((item) => resolveReferences(item, ids)));
  if ('$id' in value) return ids.get(String(value.$id)) ?? value;
  if ('$text' in value) return String(await readStarterFile(value.$text));
  if ('$json' in value) return resolveReferences(JSON.parse(String(await readStarterFile(value.$json))), ids);
  const entries = Object.entries(value).map(
    async ([key, item]) => [key, await resolveReferences(item, ids)] as const,
  );
  return Object.fromEntries(await Promise.all(entries));
}
