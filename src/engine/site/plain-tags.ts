/** Tags that the framework writes as text, with no control behind them. */
import { escapeHtml } from '../basics/escapers.js';

/** True gives the bare name. False and undefined leave the attribute out. */
export type TagAttributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** Each with a space before it, and its value escaped. */
export function attributeList(attributes: TagAttributes): string {
  let html = '';
  for (const [name, value = false] of Object.entries(attributes)) {
    if (value !== false) html += value === true ? ` ${name}` : ` ${name}="${escapeHtml(String(value))}"`;
  }
  return html;
}

export function startTag(name: string, attributes: TagAttributes): string {
  return `<${name}${attributeList(attributes)}>`;
}
