/** HTML elements with runat="server", and what a server head makes of its children. */
import { TemplateWriter } from '../../conversion/template-writer.js';
import type { Control } from '../markup/control.js';
import type { AttributeList } from '../markup/element.js';
import { clientUrl, constantOf, writeValue } from '../markup/values.js';
import type { ElementConverter } from './display.js';

/** The attributes that ASP.NET resolved. On any other element a URL stayed as it was written. */
const RESOLVED = new Map([
  ['a', ['href']],
  ['area', ['href']],
  ['link', ['href']],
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
  const urls = (RESOLVED.get(tag) ?? []).map((name) => [name, clientUrl(scope, control.take(name))] as const);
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
    attributes: tag === 'form' ? [...attributes, ['method', postsAway && 'post']] : attributes,
    asServer: SERVER_TAGS.test(tag) && !postsAway ? asServer : undefined,
    inside() {
      if (text !== undefined || html !== undefined)
        writeValue(scope, text ?? html ?? [], text === undefined ? 'html' : 'text');
      else control.writeChildren();
    },
  };
};

/**
 * A title of text alone gives way to the page's. One with a code block is written whole. One with controls is
 * written without the text between them, which ASP.NET took for the fallback.
 */
export function writeTitle(control: Control): void {
  const { scope, node } = control;
  const { out } = scope;
  const hasCode = node.children.some((child) => child.kind === 'code' && child.form !== 'comment');
  const controls = node.children.filter((child) => child.kind === 'element');
  out.html('<title>');
  if (hasCode) control.writeChildren();
  else if (controls.length > 0) writeTitleControls(control);
  else if (scope.pagePath !== undefined) out.value('page.title');
  else control.writeChildren(node.children.filter(({ kind }) => kind === 'text'));
  out.html('</title>');
}

function writeTitleControls(control: Control): void {
  const { scope, node } = control;
  const controls = node.children.filter((child) => child.kind === 'element');
  const holdsPlaceholder = scope.file.sourceOf(node).toLowerCase().includes('asp:contentplaceholder');
  if (holdsPlaceholder) {
    control.writeChildren(controls);
    return;
  }
  const inner = new TemplateWriter();
  scope.writeNodes({ ...scope, out: inner, isCautious: true }, controls);
  // What is in a block is not mistaken for a fallback. Controls that got their text from code leave the page's title.
  if (inner.parts.some(({ text }) => !text.startsWith('{{!'))) scope.out.around('if true', inner);
  else scope.out.value('page.title');
}
