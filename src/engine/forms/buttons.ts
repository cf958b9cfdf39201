import { Fault } from '../basics/errors.js';
import { type AttributeValues, formOf, HtmlControl, isOff, WRITE } from '../controls/html-control.js';
import { contextOf, STATE } from '../tree/control-state.js';
import { postedNameOf } from '../tree/naming.js';

const LINK_STYLE =
  'background:none;border:0;padding:0;font:inherit;color:LinkText;text-decoration:underline;cursor:pointer';

/** A control that can send its form, and then raises `click`. */
export abstract class Submitter extends HtmlControl<'click'> {
  constructor(tagName: string, attributes?: AttributeValues) {
    super(tagName, attributes);
    this[STATE].namePrefix = tagName === 'a' ? 'link' : 'button';
  }

  /** Its name in a post. */
  get postedName(): string {
    return postedNameOf(this);
  }

  protected get hasClickHandler(): boolean {
    return this[STATE].handlers?.has('click') === true;
  }

  override [WRITE](attributes: Map<string, string>): string | undefined {
    if (formOf(this) === undefined) {
      if (!this.hasClickHandler || contextOf(this).environment.isFragment === true) return undefined;
      throw new Fault(
        'misplaced-control',
        `A control with a click handler must stand inside <form runat="server">.`,
      );
    }
    const type = attributes.get('type')?.toLowerCase() ?? (this.tagName === 'a' ? 'link' : 'submit');
    if (type !== 'submit' && type !== 'image') {
      if (!this.hasClickHandler) return undefined;
      attributes.set('type', 'submit');
    }
    attributes.set('name', this.postedName);
    if (isOff(this.attributes, 'causesvalidation')) attributes.set('formnovalidate', '');
    if (this.tagName !== 'a') return undefined;

    // Only a button can send a form without script.
    for (const name of ['href', 'target', 'rel']) attributes.delete(name);
    if (!attributes.has('class') && !attributes.has('style')) attributes.set('style', LINK_STYLE);
    return 'button';
  }
}

/** `<button>`, and an `<input>` that is a button. */
export class HtmlButton extends Submitter {
  constructor(attributes?: AttributeValues, tagName: 'button' | 'input' = 'button') {
    super(tagName, attributes);
  }

  get disabled(): boolean {
    return this.attributes.has('disabled');
  }

  set disabled(disabled: boolean) {
    this.attributes.set('disabled', disabled ? '' : null);
  }
}

/** `<a>`. With a click handler it is written as a button, which looks like a link unless it has a class or a style. */
export class HtmlAnchor extends Submitter {
  constructor(attributes?: AttributeValues) {
    super('a', attributes);
  }

  /** As it was given. A leading "~/" is resolved when it is written. */
  get href(): string {
    return this.attributes.get('href') ?? '';
  }

  set href(url: string) {
    this.attributes.set('href', url);
  }
}
