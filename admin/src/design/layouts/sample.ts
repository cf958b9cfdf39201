import type { Schemas } from '../../app/api/client';
import { createSamplePage } from '../studio/SamplePage';
import { bodyPlaceholders, findPlaceholder, readOutline } from './outline';

const MOST_FILLED = 48;
const TEXT = 'This is sample text. It shows how a page looks when an editor has filled this placeholder.';

/** Fills the layout's placeholders, apart from those with a default, which is better seen. */
export async function createLayoutSample(layout: Schemas['LayoutSummary']): Promise<void> {
  const outline = await readOutline(layout.id);
  const contents = bodyPlaceholders(layout, outline)
    .slice(0, MOST_FILLED)
    .filter((name) => (findPlaceholder(outline, name) ?? findPlaceholder(outline, null))?.body === null)
    .map(
      (name) =>
        [name, `<h2>${name.replace(/^ContentPlaceHolder(?=\d)/, 'Number ')}</h2><p>${TEXT}</p>`] as const,
    );
  await createSamplePage(layout.name, { layout: layout.id, contents: Object.fromEntries(contents) });
}
