import type { AttributeValues } from '../controls/attributes.js';
import { HtmlControl } from '../controls/html-control.js';

export class HtmlImage extends HtmlControl {
  constructor(attributes?: AttributeValues) {
    super('img', attributes);
  }

  /** As it was given. A leading "~/" is resolved when it is written. */
  get src(): string {
    return this.attributes.get('src') ?? '';
  }

  set src(url: string) {
    this.attributes.set('src', url);
  }

  get alt(): string {
    return this.attributes.get('alt') ?? '';
  }

  set alt(text: string) {
    this.attributes.set('alt', text);
  }
}
