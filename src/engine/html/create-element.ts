import type { Control } from '../controls/control.js';
import { STATE } from '../tree/control-state.js';
import type { Origin } from '../controls/origin.js';
import { contextOf } from '../controls/tree.js';
import { HtmlAnchor, HtmlButton } from '../forms/buttons.js';
import { HtmlForm } from '../controls/html-form.js';
import { HtmlInput, HtmlTextArea } from '../forms/html-input.js';
import { HtmlSelect } from '../forms/html-select.js';
import { ScriptManager, UpdatePanel } from '../forms/update-panel.js';
import { ValidationSummary, Validator } from '../forms/validator.js';
import { findHandler } from '../handlers.js';
import type { Fragment } from '../templates/fragment.js';
import type { ElementNode } from '../templates/outline.js';
import { MARKUP } from '../controls/attributes.js';
import { CompositeControl, HtmlControl } from '../controls/html-control.js';
import { HtmlHead, HtmlTitle } from '../controls/html-head.js';
import { HtmlImage } from './html-image.js';
import { CUSTOM_PREFIX, type FrameworkTag, kindOf } from '../templates/tags.js';

/** `<mp:Group>`: a container that writes no tag of its own. */
class Group extends HtmlControl {
  protected override render(): string {
    return this.renderChildren();
  }
}

const FRAMEWORK_CLASSES: Record<FrameworkTag, new () => HtmlControl> = {
  'mp:group': Group,
  'mp:scriptmanager': ScriptManager,
  'mp:updatepanel': UpdatePanel,
  'mp:validationsummary': ValidationSummary,
  'mp:validator': Validator,
};

const CLASSES = new Map<string, new () => HtmlControl>([
  ['a', HtmlAnchor],
  ['button', HtmlButton],
  ['form', HtmlForm],
  ['head', HtmlHead],
  ['img', HtmlImage],
  ['input', HtmlInput],
  ['select', HtmlSelect],
  ['textarea', HtmlTextArea],
  ['title', HtmlTitle],
  ...Object.entries(FRAMEWORK_CLASSES),
]);

/** The control for a server element, with its attributes and handlers. */
export function createElement(node: ElementNode, startTag: Fragment, origin: Origin): Control {
  const { page, owner } = origin.scope;
  const context = contextOf(page);
  const { tag } = node;
  let control: HtmlControl<string>;
  // A render that runs no code shows what a custom control's markup holds.
  if (tag.startsWith(CUSTOM_PREFIX))
    control = context.createCustomControl(tag.slice(CUSTOM_PREFIX.length)) ?? new CompositeControl();
  else if (tag === 'input' && kindOf(node) === 'button') control = new HtmlButton({}, 'input');
  else {
    const Type = CLASSES.get(tag);
    control = Type === undefined ? new HtmlControl(tag) : new Type();
  }

  control.attributes[MARKUP] = { node, startTag, origin };
  // Without an id, a field or a button goes by what says most about it, since a new layout may change its position.
  const telling = node.attributes.get('name') ?? node.handlers.get('click') ?? node.handlers.get('change');
  const state = control[STATE];
  state.stem &&=
    telling ?? node.attributes.get('aria-label') ?? node.attributes.get('placeholder') ?? state.stem;
  if (node.attributes.get('enableviewstate')?.toLowerCase() === 'false') state.enableViewState = false;
  for (const [event, name] of node.handlers) {
    context.namesCode = true;
    control.on(event, context.isLive ? findHandler(owner, name) : () => undefined);
  }
  return control;
}
