/** What a server head makes of its title, and of the meta tags that a page's directive sets. */
import { quoted, TemplateWriter } from '../../conversion/template-writer.js';
import type { PageMeta } from '../application/page-settings.js';
import type { Control } from '../markup/control.js';
import { type Content, converted, templateBlock, templateValue } from '../markup/element.js';
import type { Scope } from '../markup/scope.js';
import { constantOf, type Value } from '../markup/values.js';
import { attributeOf, type ElementNode, elementsIn } from '../syntax/nodes.js';

/**
 * A title of text alone gives way to the page's. One with a code block is written whole. One with controls is
 * written without the text between them, which ASP.NET took for the fallback.
 */
export function title({ scope, node }: Control): Content {
  const hasCode = node.children.some((child) => child.kind === 'code' && child.form !== 'comment');
  const controls = elementsIn(node.children);
  const holdsPlaceholder = scope.file.sourceOf(node).toLowerCase().includes('asp:contentplaceholder');
  let inside: Content;
  if (hasCode) inside = converted(node.children);
  else if (controls.length > 0) inside = holdsPlaceholder ? converted(controls) : titleControls(controls);
  else if (scope.pagePath !== undefined) inside = templateValue('page.title');
  else inside = converted(node.children.filter(({ kind }) => kind === 'text'));
  return { tag: 'title', inside };
}

function titleControls(controls: readonly ElementNode[]): Content {
  return (scope) => {
    const inner = new TemplateWriter();
    scope.writeNodes({ ...scope, out: inner, isCautious: true }, controls);
    // What is in a block is not mistaken for a fallback. Controls that got their text from code leave the page's title.
    if (inner.parts.some(({ text }) => !text.startsWith('{{!'))) scope.out.around('if true', inner);
    else scope.out.value('page.title');
  };
}

/** What is written in the tag gives way to what the page has. */
export function metaContentOf(control: Control): Value | undefined {
  const written = control.take('content');
  const meta = control.scope.application.pageMeta.find((one) => isTagOf(one, control.node));
  const fallback = constantOf(written ?? []);
  if (meta === undefined || fallback === undefined) return written;
  return [{ expression: `(default ${meta.expression} ${quoted(fallback)})`, fallback }];
}

/** For the end of a server head. */
export function missingMeta({ application, file }: Scope): Content {
  return application.pageMeta
    .filter((meta) => !file.elements.some((node) => isTagOf(meta, node)))
    .map(({ name, expression }) =>
      templateBlock(`if ${expression}`, { tag: 'meta', attributes: { name, content: [{ expression }] } }),
    );
}

function isTagOf({ name }: PageMeta, node: ElementNode): boolean {
  return (
    node.tag === 'meta' && node.parentTag === 'head' && attributeOf(node, 'name')?.toLowerCase() === name
  );
}
