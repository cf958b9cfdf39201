import { resolveClientUrl } from '../basics/errors.js';
import { escapeHtml } from '../basics/escapers.js';
import { assetNameIn } from '../templates/library.js';
import { contextOf, STATE } from '../tree/control-state.js';
import type { RenderContext } from '../tree/render-context.js';
import { type AttributeValues, HtmlControl, MARKUP } from './html-control.js';

const NOT_MARKUP = /<!--.*?(?:-->|$)|<(script|style)[\s>].*?(?:<\/\1|$)/gis;

/** `<head runat="server">`: sees to it that the document has a title, and links the theme's stylesheets. */
export class HtmlHead extends HtmlControl {
  constructor(attributes?: AttributeValues) {
    super('head', attributes);
  }

  protected override renderChildren(): string {
    const context = contextOf(this);
    const titlesBefore = context.titlesWritten;
    const html = super.renderChildren();
    // A placeholder, a component or a branch may have written a plain one.
    const hasTitle =
      context.titlesWritten > titlesBefore || /<title[\s>]/i.test(html.replace(NOT_MARKUP, ''));
    const title = hasTitle ? '' : `<title>${escapeHtml(this.page.title)}</title>`;
    context.hasServerHead = true;
    return html + title + themeLinks(context);
  }
}

/** The page's title. What its markup or code puts in it comes first, unless that is only written text. */
export class HtmlTitle extends HtmlControl {
  constructor(attributes?: AttributeValues) {
    super('title', attributes);
  }

  protected override renderChildren(): string {
    const { title } = this.page;
    contextOf(this).titlesWritten++;
    const { children, bag } = this[STATE];
    const body = this.attributes[MARKUP]?.node.body ?? [];
    const isFallback =
      body.every(({ kind }) => kind === 'text') && children.length <= Math.min(1, body.length);
    return title !== '' && isFallback && bag?.get('html') === undefined
      ? escapeHtml(title)
      : super.renderChildren();
  }
}

/** A document whose head is plain markup still gets its theme. */
export function withTheme(html: string, context: RenderContext): string {
  if (context.theme === null || context.hasServerHead) return html;
  return html.replace(/<\/head[\s>]/i, (endTag) => themeLinks(context) + endTag);
}

function themeLinks(context: RenderContext): string {
  const { theme, site } = context;
  if (theme === null) return '';
  context.reads.site.add('themes');
  const stylesheets = Object.hasOwn(site.themes ?? {}, theme) ? site.themes?.[theme] : undefined;
  return (stylesheets ?? [])
    .map((stylesheet) => {
      const name = assetNameIn(stylesheet);
      const url = name === undefined ? resolveClientUrl(stylesheet, context) : context.assetUrl(name);
      return `<link rel="stylesheet" href="${escapeHtml(url)}">`;
    })
    .join('');
}
