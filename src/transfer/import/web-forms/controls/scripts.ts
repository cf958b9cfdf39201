/** Bundles and script managers, as the plain tags of their files. */
import { encodeUrl } from '../../../../engine/index.js';
import { addressOf, resolvePath } from '../../reading/source-folder.js';
import { bundledFiles } from '../application/application.js';
import { STRING } from '../application/code-behind.js';
import type { Control } from '../markup/control.js';
import { write } from '../markup/element.js';
import { leaveSlot, type Scope } from '../markup/scope.js';
import { absoluteUrl } from '../markup/values.js';
import { allElements, attributeOf, type CodeNode, type Span } from '../syntax/nodes.js';

const RENDER = /^(?:System\.Web\.Optimization\.)?(?:Scripts|Styles)\.Render\s*\(/;
/** These served the postbacks of ASP.NET itself. */
const FRAMEWORK_SCRIPT = /^(?:MsAjaxBundle|WebFormsBundle|MicrosoftAjax\w*\.js)$/i;

/** Says whether the expression was a call of Scripts.Render or Styles.Render. */
export function writeRenderCall(scope: Scope, node: CodeNode): boolean {
  if (!RENDER.test(node.code)) return false;
  for (const [, name = ''] of node.code.matchAll(new RegExp(STRING, 'g'))) writeBundle(scope, node, name);
  return true;
}

export function writeBundleReference({ scope, node }: Control): void {
  writeBundle(scope, node, attributeOf(node, 'path') ?? '');
}

export function writeScriptManager({ scope, node }: Control): void {
  for (const reference of allElements(node.children).filter(({ tag }) => tag === 'asp:scriptreference')) {
    const [name = '', path] = [attributeOf(reference, 'name'), attributeOf(reference, 'path')];
    if (reference.attributes.has('assembly') || FRAMEWORK_SCRIPT.test(name)) continue;
    if (path !== undefined && /^(?:https?:)?\/\//i.test(path)) writeTag(scope, path);
    else writeBundle(scope, reference, path === undefined ? name : `~/${resolvePath(path, scope.file.path)}`);
  }
}

function writeBundle(scope: Scope, at: Span, name: string): void {
  const paths = bundledFiles(scope.application, name);
  const message = `No file was found for "${name}". Write a <script> or a <link> for each of its files.`;
  if (paths.length === 0) leaveSlot(scope, at, { code: 'missing-file', message });
  for (const path of paths) writeTag(scope, `~${encodeUrl(addressOf(path))}`);
}

function writeTag(scope: Scope, written: string): void {
  const url = absoluteUrl(scope, written);
  const element = /\.css$/i.test(written)
    ? { tag: 'link', attributes: { href: url, rel: 'stylesheet' } }
    : { tag: 'script', attributes: { src: url } };
  write(scope, [element, '\n']);
}
