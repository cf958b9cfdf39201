import { eventually } from '../support/app.js';
import { withoutIds } from '../support/blocks.js';

export const html = (text) => ({ type: 'html', html: text });
export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const section = (tab, name) => tab.getByRole('region', { name, exact: true });
export const preview = (tab) => tab.frameLocator('iframe[data-shown]');
export const textBlock = (tab, place, number = 1) =>
  tab.getByRole('textbox', { name: `Text, block ${number} of ${place}`, exact: true });

export const documentWith = (body) =>
  `<!doctype html><html lang="en"><head runat="server">{{placeholder "head"}}</head><body>${body}</body></html>`;

/** Has a placeholder in the head, one that shows only when filled, and one with a default. */
export function createArticleLayout(site) {
  const body = `<main>{{placeholder "main"}}</main>
    {{#if (filled "aside")}}<aside>{{placeholder "aside"}}</aside>{{/if}}
    <footer>{{#placeholder "footer"}}<p>Default footer</p>{{/placeholder}}</footer>`;
  return site.layout('article', documentWith(body));
}

export async function choose(tab, menu, item) {
  await button(tab, menu).click();
  await tab.getByRole('menuitem', { name: item, exact: true }).click();
}

/** Presses a dialog's button, and waits for the dialog to go. */
export async function submit(tab, name) {
  await button(tab.getByRole('dialog'), name).click();
  await tab.getByRole('dialog').waitFor({ state: 'detached' });
}

/** Waits until the page's stored draft has exactly these contents, whatever ids its blocks have. */
export function expectContents(site, id, contents) {
  return eventually(async () =>
    expect(withoutIds((await site.get(`/api/pages/${id}`)).contents)).toEqual(contents),
  );
}

/** Puts the caret at the end of the element in a rich-text editor that has this text. */
export async function caretAfter(editor, text) {
  await editor.focus();
  await editor.getByText(text, { exact: true }).evaluate((element) => {
    const { ownerDocument } = element;
    ownerDocument.getSelection().selectAllChildren(element);
    ownerDocument.getSelection().collapseToEnd();
    ownerDocument.dispatchEvent(new Event('selectionchange'));
  });
}
