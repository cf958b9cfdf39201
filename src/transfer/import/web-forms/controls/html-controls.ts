/** HTML elements with runat="server". */
import type { AttributeList } from '../markup/element.js';
import { clientUrl, constantOf, writeValue } from '../markup/values.js';
import type { ElementConverter } from './display.js';
import { metaContentOf, writeMissingMeta } from './head.js';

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
  const urls = resolved.map((name) => [name, clientUrl(scope, control.take(name))] as const);
  const meta: AttributeList = tag === 'meta' ? [['content', metaContentOf(control)]] : [];
  for (const key of FORM_PROPERTIES) control.take(key);
  const asServer: AttributeList = SERVER_PROPERTIES.map((name) => [name, control.text(name)]);
  const [text, html] = [control.take('innertext'), control.take('innerhtml')];
  const attributes = [...urls, ...control.rest().filter(([name]) => !/^onserver/i.test(name))];
  // A form that posts to some other address has no use for state.
  const postsAway =
    tag === 'form' &&
    attributes.some(
      ([name, value]) => name.toLowerCase() === 'action' && /^https?:/i.test(constantOf(value) ?? ''),
    );
  return {
    tag,
    attributes: tag === 'form' ? [...attributes, ['method', postsAway && 'post']] : [...attributes, ...meta],
    asServer: SERVER_TAGS.test(tag) && !postsAway ? asServer : undefined,
    inside() {
      if (text !== undefined || html !== undefined)
        writeValue(scope, text ?? html ?? [], text === undefined ? 'html' : 'text');
      else control.writeChildren();
      if (tag === 'head') writeMissingMeta(scope);
    },
  };
};
