export interface HtmlPage {
  /** Such as `blog/post.html`, with no leading slash. */
  readonly path: string;
  /** Decoded, with LF line ends. */
  readonly html: string;
}

export type LayoutPart =
  /** Literal source text. */
  | { readonly type: 'html'; readonly html: string }
  /** The page's title, inside `<title>`. */
  | { readonly type: 'title' }
  /** The page's description, inside the quotes of its `content`. */
  | { readonly type: 'description' }
  /** A whole quoted attribute value: a decoded site path, and its `?query#fragment` as source text. */
  | { readonly type: 'url'; readonly path: string; readonly suffix: string }
  /** Source text in a start tag, for the page at `path` or, `within`, all below a folder such as `blog/`. */
  | { readonly type: 'current'; readonly path: string; readonly within: boolean; readonly html: string }
  /** Plain text: in a quoted attribute that is no URL, script or style. */
  | { readonly type: 'field'; readonly name: string }
  /** Stands between tags. Its fallback holds no placeholder. */
  | { readonly type: 'placeholder'; readonly name: string; readonly fallback: readonly LayoutPart[] };

export interface FoundLayout {
  readonly name: string;
  readonly parts: readonly LayoutPart[];
  readonly pages: readonly FittedPage[];
}

export interface FittedPage {
  readonly path: string;
  readonly title: string;
  readonly description: string;
  readonly fields: Readonly<Record<string, string>>;
  /** Source HTML by placeholder. Absent means the fallback; empty means nothing. */
  readonly contents: Readonly<Record<string, string>>;
}
