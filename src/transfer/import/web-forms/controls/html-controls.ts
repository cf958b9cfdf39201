/** HTML elements with runat="server". */
import { converted, entriesOf, shown } from '../markup/element.js';
import { clientUrl, constantOf } from '../markup/values.js';
import type { ElementConverter } from './display.js';
import { metaContentOf, missingMeta } from './head.js';

/** The attributes that ASP.NET resolved. On any other element a URL stayed as it was written. */
const RESOLVED = new Map([
  ['a', ['href']],
  ['area', ['href']],
  ['video', ['src', 'poster']],
  ...['img', 'input', 'iframe', 'audio', 'source', 'track', 'embed'].map(
    (tag) => [tag, ['src']] as [string, string[]],
  ),
]);
const FORM_PROPERTIES = ['defaultfocus', 'submitdisabledcontrols'];
const SERVER_PROPERTIES = ['causesvalidation', 'validationgroup', 'defaultbutton'];
const SERVER_TAGS = /^(?:form|head|input|select|textarea|button)$/;

export const htmlElement: ElementConverter = (control) => {
  const { scope, node } = control;
  const { tag } = node;
  const resolved = tag === 'link' && node.parentTag === 'head' ? ['href'] : (RESOLVED.get(tag) ?? []);
  const urls = resolved.map((name) => ({ [name]: clientUrl(scope, control.take(name)) }));
  const content = tag === 'meta' && metaContentOf(control);
  for (const key of FORM_PROPERTIES) control.take(key);
  const asServer = SERVER_PROPERTIES.map((name) => ({ [name]: control.text(name) }));
  const [text, html] = [control.take('innertext'), control.take('innerhtml')];
  const own = [urls, control.rest((name) => !/^onserver/i.test(name))];
  // A form that posts to some other address has no use for state.
  const postsAway =
    tag === 'form' &&
    entriesOf(own).some(
      ([name, value]) => name.toLowerCase() === 'action' && /^https?:/i.test(constantOf(value) ?? ''),
    );
  const inside = text ? shown(text, 'text') : html ? shown(html, 'html') : converted(node.children);
  return {
    tag,
    attributes: [own, { method: postsAway && 'post', content }],
    asServer: SERVER_TAGS.test(tag) && !postsAway ? asServer : undefined,
    inside: [inside, tag === 'head' && missingMeta(scope)],
  };
};
