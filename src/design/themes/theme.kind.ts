import { z } from 'zod';
import type { DataChange } from '../../core/items/data-store.js';
import { DataKind } from '../../core/publishing/data-kind.js';
import { refuseIfUsed } from '../../core/references/dependants.js';
import { type Reference, referencesInValues } from '../../core/references/references.js';
import type { Site } from '../../core/site/site.js';
import type { Design } from '../../core/templates/design.js';
import { updateSiteRow } from '../../core/work/work.js';
import { assetNameIn, foldCase, requireAsset } from '../../engine/index.js';
import { ThemeName } from '../../platform/http/fields.js';
import { inField, Problem } from '../../platform/http/problem.js';

export const MOST_THEMES = 50;
export const MOST_STYLESHEETS = 20;

/** Browsers read "//host" and "/\host" as another host, which neither looks like. */
const STYLESHEET = /^(?:~?\/|https?:\/\/)(?!\/)[^\s\p{Cc}"<>\\]+$/iu;

const Stylesheet = z
  .string()
  .max(2_000, { abort: true })
  .refine(
    (url) =>
      /^asset:.+\.css$/.test(url) || (STYLESHEET.test(url) && (/^[~/]/.test(url) || URL.canParse(url))),
    'Give "asset:" and the name of a stylesheet, or a URL that starts with "~/", "/", "http://" or "https://", with no spaces, double quotes, angle brackets or backslashes',
  );

export const Theme = z.strictObject({
  name: ThemeName,
  stylesheets: z
    .array(Stylesheet)
    .max(MOST_STYLESHEETS)
    .describe('In order, each as a URL or as "asset:NAME".'),
});

const CreateTheme = Theme.meta({
  id: 'CreateTheme',
  example: { name: 'dark', stylesheets: ['~/styles/dark.css'] },
});
const UpdateTheme = Theme.partial().meta({ id: 'UpdateTheme', example: { stylesheets: [] } });

export type Theme = z.infer<typeof Theme>;

/** A list of stylesheets that a page can choose. The site's row has a copy of the live ones, since every render reads them. */
export const themeKind = new DataKind<Theme>({
  type: 'theme',
  route: 'themes/:name',
  editedBy: 'designer',
  most: MOST_THEMES,
  schema: Theme,
  bodies: { create: CreateTheme, update: UpdateTheme },
  problems: ['not-published', 'template'],
  nameOf: ({ name }) => name,
  keyOf: ({ name }) => name,
  references: ({ stylesheets }) =>
    stylesheets.flatMap((stylesheet): Reference[] => {
      const asset = assetNameIn(stylesheet);
      return asset === undefined ? referencesInValues(stylesheet) : [{ type: 'asset', key: foldCase(asset) }];
    }),
  portable: {
    folder: 'themes',
    names: Theme.shape.name,
    schema: Theme.omit({ name: true }),
    toFile: (_, [{ stylesheets }]) => ({ stylesheets }),
    // A theme whose name differs only in letter case has no file of its own, and stays.
    fromFile: (_, file: Theme, { name, previous }) => [{ ...file, name }, ...previous.slice(1)],
    foresee: (site, { name, stylesheets }) => ({ ...site, themes: { ...site.themes, [name]: stylesheets } }),
  },
  siteWith: (site, change) => ({ ...site, themes: themesWith(site, [change]) }),
  apply: (work, changes) => updateSiteRow(work, { themes: themesWith(work.site, changes) }),
  async settle(work, changes, states) {
    for (const { before, after } of changes) {
      if (after !== undefined) checkAssetsLive(await work.design(), after);
      if (before === undefined || Object.hasOwn(work.site.themes, before.name)) continue;
      const references = [{ type: 'theme', key: before.name } as const];
      await refuseIfUsed(work, { references, states }, `The theme "${before.name}" cannot be removed`).catch(
        (error: unknown) => {
          throw Problem.from(error)?.with({ field: 'themes' }) ?? error;
        },
      );
    }
  },
});

function themesWith(site: Site, changes: readonly DataChange<Theme>[]): Site['themes'] {
  const themes = new Map(Object.entries(site.themes));
  for (const { before } of changes) themes.delete(before?.name ?? '');
  for (const { after } of changes) if (after !== undefined) themes.set(after.name, after.stylesheets);
  return Object.fromEntries(themes);
}

export function checkAssetsLive({ live, drafts }: Design, theme: Theme): void {
  for (const [index, name] of theme.stylesheets.map(assetNameIn).entries()) {
    if (name === undefined || live.asset(name) !== undefined) continue;
    const field = `themes.${theme.name}.${index}`;
    const draft = inField(field, () => requireAsset(drafts, name));
    const detail = `The theme "${theme.name}" needs "${draft.name}" to be published, before it or in the same release.`;
    const missing = [{ type: 'asset', id: drafts.asset(name)?.id, name: draft.name }];
    throw Problem.of('not-published', detail, { field, missing });
  }
}
