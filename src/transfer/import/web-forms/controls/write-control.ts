import { foldCase, isValidName } from '../../../../engine/index.js';
import { quoted } from '../../conversion/template-writer.js';
import { registrationOf } from '../application/registrations.js';
import { Control } from '../markup/control.js';
import { type Content, converted, hidden, write } from '../markup/element.js';
import { type Finding, leaveSlot, leaveWhole, type Scope } from '../markup/scope.js';
import type { Value } from '../markup/values.js';
import { type ElementNode, writtenAttributeOf } from '../syntax/nodes.js';
import { checkable } from './choices.js';
import {
  isWrapper,
  table,
  updatePanel,
  wrapped,
  writeLoginView,
  writeMultiView,
  writeTemplated,
} from './containers.js';
import { isDataControl, dataControl } from './data.js';
import { DISPLAY_ELEMENTS, type ElementConverter, literal } from './display.js';
import { title } from './head.js';
import { htmlElement } from './html-controls.js';
import { INPUT_ELEMENTS } from './input.js';
import { NAVIGATION_ELEMENTS } from './navigation.js';
import { writePlaceholder } from './placeholders.js';
import { writeBundleReference, writeScriptManager } from './scripts.js';
import { isValidator, validationSummary, validator } from './validators.js';

/** It gives what to write, or writes the control at once. */
type Writer = ((control: Control) => Content) | ((control: Control) => void);

/** Controls that are one element. */
const ELEMENTS = new Map<string, ElementConverter>([
  ...Object.entries({ ...DISPLAY_ELEMENTS, ...INPUT_ELEMENTS, ...NAVIGATION_ELEMENTS }),
  ['asp:table', table],
  ['asp:updatepanel', updatePanel],
]);

const showNothing: Writer = () => undefined;

const keepUnseen: Writer = ({ scope, node }) => {
  const message = `<${node.name}> served partial postbacks, and showed nothing otherwise. It can be deleted.`;
  leaveSlot(scope, node, { code: 'unsupported-control', severity: 'info', message });
};

const WRITERS = new Map<string, Writer>([
  ['title', title],
  ['asp:contentplaceholder', writePlaceholder],
  ['asp:literal', literal],
  ['asp:localize', literal],
  ['asp:placeholder', ({ node }) => converted(node.children)],
  ['asp:checkbox', checkable],
  ['asp:radiobutton', checkable],
  ['asp:validationsummary', validationSummary],
  ['asp:loginview', writeLoginView],
  ['asp:multiview', writeMultiView],
  ['asp:scriptmanager', writeScriptManager],
  ['asp:scriptmanagerproxy', writeScriptManager],
  ['webopt:bundlereference', writeBundleReference],
  ['asp:sitemapdatasource', showNothing],
  ['asp:loginname', showNothing],
  ['asp:updateprogress', keepUnseen],
  ['asp:timer', keepUnseen],
  ...'login changepassword passwordrecovery createuserwizard wizard'
    .split(' ')
    .map((name) => [`asp:${name}`, writeTemplated] as const),
]);

/** The rest of what ASP.NET has under its own prefix. */
const UNCONVERTED =
  /^asp:(?:calendar|substitution|modelerrormessage|view|table\w+|listitem|\w*webpart\w*|\w+zone|\w+(?:editor|design)part|silverlight|mediaplayer|\w*extender|toolkitscriptmanager)$/;

export function writeControl(scope: Scope, node: ElementNode): void {
  const { tag } = node;
  const registration = registrationOf(scope.application, scope.file, tag);
  const element =
    ELEMENTS.get(tag) ?? (tag.includes(':') || tag === 'title' || tag === 'object' ? undefined : htmlElement);
  const writer = WRITERS.get(tag) ?? (isValidator(tag) ? validator : undefined);
  // What is hidden may leave a tag or a comment open, which a block cannot.
  const isRisky = scope.isCautious && node.attributes.has('visible');
  if (isRisky && new Control(scope, withOnly(node, ['visible'])).isHidden) leaveWhole(scope, node);
  else if (registration?.path !== undefined)
    writeWhole(scope, node, writeUserControl.bind(null, registration.path));
  else if (element !== undefined) {
    const control = new Control(hiddenIfSo(scope, node), node);
    write(control.scope, { ...element(control), control });
  } else if (writer !== undefined) writeWhole(scope, node, writer);
  // Its slot has all of its attributes, so they are not looked at one by one.
  else if (isDataControl(tag))
    writeWhole(scope, withOnly(node, ['id', 'datasourceid', 'visible']), dataControl);
  else if (tag === 'asp:content') {
    const message = `${scope.file.path} has a Content inside another control. Move it to the top level of a file that has a master.`;
    leaveSlot(scope, node, { code: 'misplaced-content', severity: 'error', message });
  } else writeForeign(scope, node, findingForForeign(scope, node, registration !== undefined));
}

function findingForForeign({ application, file }: Scope, node: ElementNode, isRegistered: boolean): Finding {
  // A site that has code, but came without its web.config, may well have had the prefix there.
  const mayBeRegistered = !application.configuration.hasRoot && file.setting('inherits') !== undefined;
  if (isRegistered || mayBeRegistered || UNCONVERTED.test(node.tag) || !node.tag.includes(':')) {
    const message = `<${node.name}> is a compiled control, which is not imported. Put HTML or a component in its place.`;
    return { code: 'unsupported-control', message };
  }
  const message = `<${node.name}> is not known in ${file.path}. Register it there or in web.config, or correct its name.`;
  return { code: 'unknown-server-tag', severity: 'error', message };
}

function writeForeign(scope: Scope, node: ElementNode, finding: Finding): void {
  if (/scriptmanager$/.test(node.tag)) writeWhole(scope, withOnly(node, []), writeScriptManager);
  else if (isWrapper(node)) {
    const startTag = scope.file.sourceOf({ start: node.start, end: node.children[0]?.start ?? node.end });
    leaveSlot(scope, node, finding, startTag);
    writeWhole(scope, withOnly(node, ['visible']), () => wrapped(node));
  } else leaveWhole(scope, node, finding);
}

function writeWhole(scope: Scope, node: ElementNode, writer: Writer): void {
  const control = new Control(hiddenIfSo(scope, node), node);
  const inside = (): void => {
    write(control.scope, writer(control) ?? undefined);
  };
  write(scope, control.isHidden ? hidden(scope, inside) : inside);
}

/** Content for a placeholder that may be hidden must not become rich text, which search would find. */
function hiddenIfSo(scope: Scope, node: ElementNode): Scope {
  return /^(?:true)?$/i.test(writtenAttributeOf(node, 'visible') ?? '')
    ? scope
    : { ...scope, place: 'other' };
}

function withOnly(node: ElementNode, keys: readonly string[]): ElementNode {
  return { ...node, attributes: new Map([...node.attributes].filter(([key]) => keys.includes(key))) };
}

function writeUserControl(path: string, control: Control): void {
  const { scope, node, id, idMode } = control;
  const { out, naming, ids } = scope;
  const component = scope.userControlAt(path);
  if (typeof component === 'string' || !out.takes('control')) {
    const misplaced = 'It stands in a script, a style or a tag, where HTML cannot go. Move it between tags.';
    const message = `<${node.name}> is left out. ${typeof component === 'string' ? component : misplaced}`;
    leaveWhole(scope, node, { code: 'unknown-component', message });
    return;
  }
  if (control.hasContent) {
    const message = `What <${node.name}> holds was for its code to place. Move it into the component "${component.name}".`;
    leaveWhole(scope, node, { code: 'server-code', message });
  }
  const controlId = naming.around.prefix + (id ?? control.automaticId);
  const isNamed = isValidName(controlId) && !ids.has(foldCase(controlId));
  if (isNamed) ids.add(foldCase(controlId));
  const mode = idMode ?? naming.around.mode;
  const options = [
    isNamed ? `controlId=${quoted(controlId)}` : [],
    mode === undefined || mode === 'autoid' ? [] : `clientIdMode=${quoted(mode)}`,
    ...component.properties.map(({ name }) => {
      const value = control.take(name.toLowerCase());
      return value === undefined ? [] : `${name}=${expressionOf(value)}`;
    }),
  ];
  out.value([`component ${quoted(component.name)}`, ...options].flat().join(' '));
}

function expressionOf(value: Value): string {
  const parts = value.map((piece) => (typeof piece === 'string' ? quoted(piece) : piece.expression));
  return parts.length > 1 ? `(concat ${parts.join(' ')})` : (parts[0] ?? '""');
}
