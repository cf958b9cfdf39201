import { escapeHtml } from '../escaping/escapers.js';
import type { HeadNode } from '../templates/outline.js';
import { Control } from './control.js';
import type { Scope, Template } from './template.js';

const NOT_MARKUP = /<!--.*?(?:-->|$)|<(script|style)[\s>].*?(?:<\/\1|$)/gis;

/** `<head runat="server">`: sees to it that the document has a title. */
export class HtmlHead extends Control {
  constructor(
    private readonly node: Pick<HeadNode, 'startTag' | 'hasTitle'>,
    private readonly inside: Template,
    private readonly scope: Scope,
  ) {
    super();
  }

  protected override createChildControls(): void {
    this.inside.instantiateIn(this, this.scope);
  }

  protected override render(): string {
    const html = this.renderChildren();
    // A placeholder, a component or a branch may have written one.
    const hasTitle = this.node.hasTitle || /<title[\s>]/i.test(html.replace(NOT_MARKUP, ''));
    const title = hasTitle ? '' : `<title>${escapeHtml(this.scope.page.title)}</title>`;
    return `${this.node.startTag}${html}${title}</head>`;
  }
}

/** The text of a server head's title: the page's title, or the layout's own when the page has none. */
export class HtmlTitle extends Control {
  constructor(
    private readonly fallback: Template,
    private readonly scope: Scope,
  ) {
    super();
  }

  protected override createChildControls(): void {
    this.fallback.instantiateIn(this, this.scope);
  }

  protected override render(): string {
    const { title } = this.scope.page;
    return title === '' ? this.renderChildren() : escapeHtml(title);
  }
}
