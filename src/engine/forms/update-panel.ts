import { escapeHtml } from '../basics/escapers.js';
import { type AttributeValues, HtmlControl, toClientIds, WRITE } from '../controls/html-control.js';
import { contextOf, isWithin, STATE } from '../tree/control-state.js';
import { postBackOf, UpdateParts } from '../tree/post-back.js';

export const IS_SENT = Symbol('isSent');

/** Under the site's root. */
export const UPDATES_SCRIPT_PATH = '/_masterpage/updates.js';

/** `<mp:ScriptManager>`: loads the script by which update panels post in the background. Without it they post as usual. */
export class ScriptManager extends HtmlControl {
  constructor(attributes?: AttributeValues) {
    super('script', attributes);
  }

  protected override render(): string {
    const parts = contextOf(this).plugin(UpdateParts);
    if (parts.hasScript) return '';
    parts.hasScript = true;
    const url = escapeHtml(this.resolveClientUrl(`~${UPDATES_SCRIPT_PATH}`));
    return `<script src="${url}" defer></script>${this.renderChildren()}`;
  }
}

/** `<mp:UpdatePanel>`: a part of a form that is replaced on its own when something in it posts back. */
export class UpdatePanel extends HtmlControl {
  #isAskedFor = false;

  constructor(attributes?: AttributeValues) {
    super('div', attributes);
    this[STATE].namePrefix = 'panel';
  }

  /** With `updatemode="conditional"`: sends the panel though the post came from elsewhere. */
  update(): void {
    this.#isAskedFor = true;
  }

  protected override renderChildren(): string {
    const html = super.renderChildren();
    if (this[IS_SENT]()) contextOf(this).plugin(UpdateParts).panels.set(this.clientId, html);
    return html;
  }

  [IS_SENT](): boolean {
    const postBack = postBackOf(this);
    if (postBack === undefined) return false;
    if (this.#isAskedFor || this.attributes.get('updatemode')?.toLowerCase() !== 'conditional') return true;
    const { source } = postBack;
    const triggers = this.attributes.get('triggers')?.split(/\s+/) ?? [];
    return (
      source !== undefined &&
      (isWithin(source, this) || triggers.some((id) => this.findControl(id) === source))
    );
  }

  override [WRITE](attributes: Map<string, string>): undefined {
    attributes.set('id', this.clientId);
    attributes.set('data-mp-panel', toClientIds(this, attributes.get('triggers') ?? ''));
    for (const name of ['triggers', 'updatemode']) attributes.delete(name);
    return undefined;
  }
}
