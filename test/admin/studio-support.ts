import { eventually } from '../support/app.js';

export const documentOf = (body) =>
  `<!doctype html>\n<html lang="en">\n<head runat="server"></head>\n<body>\n${body}\n</body>\n</html>\n`;

export const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();
export const dialog = (tab) => tab.getByRole('dialog');
export const editor = (tab) => tab.getByRole('textbox', { name: 'Source', exact: true });
export const frame = (tab, title = 'Preview') => tab.frameLocator(`iframe[title="${title}"]`);

export async function sourceIn(tab) {
  await editor(tab).waitFor();
  return (await editor(tab).locator('.cm-line').allTextContents()).join('\n');
}

/** Presses a dialog's button, and waits for the dialog to go. */
export async function submit(tab, name) {
  await press(dialog(tab), name);
  await dialog(tab).waitFor({ state: 'detached' });
}

export async function typeAtEndOfLine(tab, line, text) {
  await editor(tab)
    .locator('.cm-line')
    .nth(line - 1)
    .click();
  await tab.keyboard.press('End');
  await tab.keyboard.insertText(text);
}

export function expectActiveLine(tab, text) {
  return eventually(async () => expect(await tab.locator('.cm-activeLine').textContent()).toContain(text));
}

/** Takes one of the completions on offer. */
export function complete(tab, label) {
  return tab.getByRole('option').getByText(label, { exact: true }).click();
}

/** From the open impact report to the studio again. */
export async function publishNow(tab) {
  await press(tab, 'Publish now');
  await submit(tab, 'Done');
}
