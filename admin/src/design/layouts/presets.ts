import { contentBlock, indent } from './source-edits';

export interface Preset {
  readonly name: string;
  readonly about: string;
  /** It needs no stylesheet, and wraps by itself on a phone, so it suits any parent. */
  readonly markup: string;
  /** How many numbered placeholders it starts with, if it has them. */
  readonly count?: number;
  /** Rows of boxes, each box as its share of the width. A row of numbered placeholders is `numbered`. */
  readonly sketch: readonly (readonly number[] | 'numbered')[];
}

const GRID = `<div style="display: grid; gap: 2rem; grid-template-columns: repeat(auto-fit, minmax(min(100%, 13rem), 1fr))">
  {{#placeholders}}
  <section>{{placeholder}}</section>
  {{/placeholders}}
</div>`;

const MAIN = '  <div style="flex: 3 1 26rem; min-width: 0">{{placeholder "main"}}</div>';
const ASIDE = `  {{#if (filled "aside")}}
  <aside style="flex: 1 1 13rem; padding: 0 1.25rem; border-radius: 12px; background: #8881">
    {{placeholder "aside"}}
  </aside>
  {{/if}}`;

const row = (...columns: string[]): string =>
  `<div style="display: flex; flex-wrap: wrap; align-items: flex-start; gap: 2.5rem">\n${columns.join('\n')}\n</div>`;

export const PRESETS = [
  {
    name: 'Article',
    about: 'One column, at a width that reads well.',
    markup: `<article style="max-width: 42rem; margin-inline: auto">
  {{placeholder "main"}}
</article>`,
    sketch: [[1]],
  },
  {
    name: 'Sidebar right',
    about: 'The sidebar appears only on pages that fill it.',
    markup: row(MAIN, ASIDE),
    sketch: [[3, 1]],
  },
  {
    name: 'Sidebar left',
    about: 'The sidebar appears only on pages that fill it.',
    markup: row(ASIDE, MAIN),
    sketch: [[1, 3]],
  },
  {
    name: 'Landing',
    about: 'A banner that shows the page’s title by default, numbered columns, and text below.',
    markup: `<div style="margin-bottom: 2rem; padding: 3.5rem 2rem; border-radius: 16px; background: #8881; text-align: center">
  {{#placeholder "banner"}}<h1>{{page.title}}</h1><p>{{page.description}}</p>{{/placeholder}}
</div>
${GRID}
{{placeholder "main"}}`,
    count: 3,
    sketch: [[1], 'numbered', [1]],
  },
  {
    name: 'From a number',
    about: 'A grid of numbered placeholders. Change the number at any time.',
    markup: GRID,
    count: 4,
    sketch: ['numbered'],
  },
] as const satisfies readonly Preset[];

const SITE_HEAD = `  <style>
    body { margin: 0; color: #1d2127; font: 1.0625rem/1.6 system-ui, sans-serif }
    body > * { padding: 1.25rem max(1.25rem, 50vw - 34rem) }
    body > header { border-bottom: 1px solid #e1e4e8; font-weight: 700 }
    body > header a { color: inherit; text-decoration: none }
    body > main { min-height: 60vh; padding-block: 2.5rem }
    body > footer { border-top: 1px solid #e1e4e8; color: #59616b }
    h1, h2, h3 { line-height: 1.2; letter-spacing: -0.02em }
    img { max-width: 100% }
  </style>
  {{placeholder "head"}}`;

export function documentOf(head: string, body: string): string {
  return `<!doctype html>
<html lang="{{page.locale}}">
<head runat="server">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>{{page.title}} · {{site.name}}</title>${head === '' ? '' : `\n${head}`}
</head>
<body>
${body}
</body>
</html>
`;
}

/** As content for the parent's placeholder `target`, or without one, as a whole site with a header and a footer. */
export function sourceOf({ markup }: Preset, target: string | undefined): string {
  if (target !== undefined) return contentBlock(target, indent(markup));
  const body = `<header><a href="/">{{site.name}}</a></header>
<main>
${indent(markup)}
</main>
<footer>{{#placeholder "footer"}}<p>© {{site.name}}</p>{{/placeholder}}</footer>`;
  return documentOf(SITE_HEAD, indent(body));
}
