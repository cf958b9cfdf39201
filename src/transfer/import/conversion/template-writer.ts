import { type HtmlState, isSafePlace, scanHtml, TEXT_STATE } from '../../../engine/index.js';

export interface Part {
  /** HTML as visitors get it, or else a tag of the template language. */
  readonly text: string;
  readonly isTag: boolean;
  /** It lies in a server element or a block, which must stay in one piece. */
  readonly isBound: boolean;
}

/** Builds a template from HTML that must come out as it is, and tags. It knows where in the HTML it stands. */
export class TemplateWriter {
  readonly parts: Part[] = [];
  #state: Readonly<HtmlState> = TEXT_STATE;
  #depth = 0;

  get state(): Readonly<HtmlState> {
    return this.#state;
  }

  get isBetweenTags(): boolean {
    return this.#state.mode === 'text';
  }

  takes(what: Parameters<typeof isSafePlace>[1]): boolean {
    return isSafePlace(this.#state, what);
  }

  html(text: string): void {
    if (text === '') return;
    this.parts.push({ text, isTag: false, isBound: this.#depth > 0 });
    this.#state = scanHtml(this.#state, text);
  }

  /** `inside` is what stands between the braces. */
  tag(inside: string): void {
    this.parts.push({ text: `{{${inside}}}`, isTag: true, isBound: true });
  }

  /** A tag that writes something. */
  value(expression: string): void {
    this.tag(expression.replace(/^\((.*)\)$/s, '$1'));
    this.#state = scanHtml(this.#state, 'x');
  }

  /** Visitors never get it. */
  comment(text: string): void {
    this.tag(`!-- ${text.trim().replace(/--(?=~?\}\})/g, '-- ')} --`);
  }

  /** `opening` is such as "if data.rows". What follows is written as if the block showed nothing. */
  block(opening: string, write: () => void): void {
    const state = this.#state;
    this.tag(`#${opening}`);
    this.together(write);
    this.tag(`/${opening.split(' ', 1).join('')}`);
    this.#state = state;
  }

  /** A block that holds a template of its own. */
  around(opening: string, inner: TemplateWriter): void {
    this.block(opening, () => {
      for (const part of inner.parts) this.parts.push({ ...part, isBound: true });
    });
  }

  together(write: () => void): void {
    this.#depth++;
    write();
    this.#depth--;
  }

  /** Ends an open comment, script or tag, as every template must. Says whether there was one. */
  finish(): boolean {
    const wasOpen = !this.isBetweenTags;
    for (let tries = 0; tries < 4 && !this.isBetweenTags; tries++) {
      const { mode, tag, quote } = this.#state;
      const closers: Record<string, string> = { comment: '-->', rawText: `</${tag}>`, tagOpen: ' ' };
      this.html(closers[mode] ?? `${quote}>`);
    }
    return wasOpen;
  }

  toString(): string {
    return sourceOf(this.parts);
  }
}

/** Handlebars gives meaning to two braces, and to a brace or a backslash that touches a tag. */
export function sourceOf(parts: readonly Part[]): string {
  let [source, text] = ['', ''];
  const flush = (isLast: boolean): void => {
    if (source !== '' && text.startsWith('}')) source += '{{!~}} ';
    source += text.replace(/(\\?)\{\{/g, (_, backslash) => (backslash === '' ? '\\{{' : '\\\\{{!}}\\{{'));
    if (!isLast) source += text.endsWith('\\') ? '\\' : text.endsWith('{') ? ' {{~!}}' : '';
    text = '';
  };
  for (const part of parts) {
    if (part.isTag) {
      flush(false);
      source += part.text;
    } else text += part.text;
  }
  flush(true);
  return source;
}

/** A text as a template writes it inside a tag. It cannot end in a backslash. */
export function quoted(text: string): string {
  return `"${text.replace(/(?<!\\)\\+$/, '').replaceAll('"', '\\"')}"`;
}
