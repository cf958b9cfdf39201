/** HTML cannot nest forms. One that would stand in another is a `div`, whose controls name an empty form after that other. */
import { startTag } from '../plain-tags.js';

const OWN_START = /^<form class="mp-form" id="(mp-form-[\da-f-]+)"/;
/** The tags of forms and of detached forms, and all that could hold the text of one. */
const FORM_TAGS =
  /<!--.*?(?:-->|$)|<(script|style|textarea|title|template)[\s>].*?(?:<\/\1|$)|<\/?form(?=[\s/>])[^>]*>?|<div class="mp-form" data-form="(mp-form-[\da-f-]+)">/gis;

/** Without an action it posts to the address that the visitor is at, whatever the cache or a `<base>` says. */
export function formTag(id: string, attributes: Record<string, string | boolean>): string {
  return startTag('form', { ...attributes, id, method: 'post', 'accept-charset': 'utf-8' });
}

export function detachedMarkup(id: string, inside: string): string {
  return `<div class="mp-form" data-form="${id}">${inside}</div>`;
}

/**
 * Detaches the forms that stand in a plain `<form>`, which is only text to the engine, so that it takes the whole page
 * to tell. Each detached form gets its empty `<form>`, as do those that were written detached for a server form.
 */
export function withoutNestedForms(html: string): string {
  let [result, copied, isInForm] = ['', 0, false];
  let inner: { id: string; from: number } | undefined;
  const waiting: string[] = [];
  for (const { 0: tag, 2: detached, index } of html.matchAll(FORM_TAGS)) {
    const end = index + tag.length;
    if (detached !== undefined) waiting.push(detached);
    else if (/^<form/i.test(tag)) {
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
