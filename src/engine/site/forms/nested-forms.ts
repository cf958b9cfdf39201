/** HTML cannot nest forms. One that would stand in another is a `div`, whose controls name an empty form after that other. */
import { startTag } from '../plain-tags.js';

const DETACHED = /<div class="mp-form" data-form="(mp-form-[\da-f-]+)">/g;
const OWN_START = /^<form class="mp-form" id="(mp-form-[\da-f-]+)"/;
/** The tags of forms, and all that could hold the text of one. */
const FORM_TAGS =
  /<!--.*?(?:-->|$)|<(script|style|textarea|title|template)[\s>].*?(?:<\/\1|$)|<\/?form(?=[\s/>])[^>]*>?/gis;

/** Without an action it posts to the address that the visitor is at, whatever the cache or a `<base>` says. */
export function formTag(id: string, attributes: Record<string, string | boolean>): string {
  return startTag('form', { ...attributes, id, method: 'post', 'accept-charset': 'utf-8' });
}

export function detachedMarkup(id: string, inside: string): string {
  return `<div class="mp-form" data-form="${id}">${inside}</div>`;
}

/** A server form's HTML, followed by the `<form>` of each detached form in it. */
export function withDetachedForms(html: string): string {
  return html + emptyForms(Array.from(html.matchAll(DETACHED), ([, id = '']) => id));
}

/** Detaches the forms that stand in a plain `<form>`. That is only text to the engine, so it takes the whole page to tell. */
export function withoutNestedForms(html: string): string {
  let [result, copied, isInForm] = ['', 0, false];
  let inner: { id: string; from: number } | undefined;
  const waiting: string[] = [];
  for (const { 0: tag, index } of html.matchAll(FORM_TAGS)) {
    const end = index + tag.length;
    if (/^<form/i.test(tag)) {
      const id = isInForm ? OWN_START.exec(tag)?.[1] : undefined;
      if (id !== undefined) [result, inner] = [result + html.slice(copied, index), { id, from: end }];
      isInForm = true;
    } else if (!tag.startsWith('</')) continue;
    else if (inner === undefined) {
      result += html.slice(copied, end) + emptyForms(waiting.splice(0));
      [copied, isInForm] = [end, false];
    } else {
      const owned = html
        .slice(inner.from, index)
        .replace(/<(?:input|select|textarea|button)\b/g, `$& form="${inner.id}"`);
      result += detachedMarkup(inner.id, owned);
      waiting.push(inner.id);
      [copied, inner] = [end, undefined];
    }
  }
  return result + html.slice(copied) + (waiting.length === 0 ? '' : `</form>${emptyForms(waiting)}`);
}

function emptyForms(ids: readonly string[]): string {
  return ids.map((id) => `${formTag(id, { hidden: true })}</form>`).join('');
}
