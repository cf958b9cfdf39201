/** Changes to a layout's source that leave every other character as it was. */
import { bodyOf, findPlaceholder, isSameName, type Outline, type Tag } from './outline';

export const NUMBERED = `{{#placeholders}}
<div>{{placeholder}}</div>
{{/placeholders}}`;

/** Somewhere that new markup can go. */
export interface Place {
  readonly label: string;
  readonly insert: (markup: string) => string;
}

export function splice(source: string, { start, end }: { start: number; end: number }, text: string): string {
  return source.slice(0, start) + text + source.slice(end);
}

export function indent(text: string, by = '  '): string {
  return text.replace(/^(?=.)/gm, by);
}

export function contentBlock(name: string, markup: string): string {
  return `{{#content "${name}"}}\n${markup}\n{{/content}}\n`;
}

/** HTML that shows as it is wherever it stands in a source: no brace or backslash of it can begin or bend a tag. */
export function asText(html: string): string {
  return html.replace(/\{(?=\{|$)|^\}|\\$/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** The source with new default content for a placeholder, or for all the numbered ones if `name` is null. */
export function withDefault(outline: Outline, name: string | null, content: string): string {
  const { source } = outline;
  const tag = findPlaceholder(outline, name);
  if (tag === undefined) throw new Error('This placeholder is no longer in the source.');
  if (tag.body !== null) return splice(source, tag.body, content);
  if (content === '') return source;

  const [, left = '', inside = '', right = ''] =
    /^\{\{(~?)&?([^]*?)(~?)\}\}$/.exec(source.slice(tag.start, tag.end)) ?? [];
  const body = tag.helper === 'placeholders' ? `{{#placeholder}}${content}{{/placeholder}}` : content;
  return splice(source, tag, `{{${left}#${inside.trim()}}}${body}{{/${tag.helper}${right}}}`);
}

/** `parentNames` is undefined for a root layout. */
export function placesIn(outline: Outline, parentNames: readonly string[] | undefined): Place[] {
  const { source, tags } = outline;
  const contents = tags.filter(({ helper }) => helper === 'content');
  const endOf = (label: string, offset: number): Place => ({
    label,
    insert: (markup) => insertLine(source, offset, markup),
  });
  const bodyEnd = source.search(/<\/body\s*>/i);
  const ends =
    parentNames === undefined
      ? [endOf('At the end of the page', bodyEnd < 0 ? source.length : bodyEnd)]
      : contents.map(({ name, body, end }) =>
          endOf(`At the end of the content for ${name ?? ''}`, body?.end ?? end),
        );
  const beside = tags
    .filter(({ inBody, enclosed }) => inBody && !enclosed)
    .flatMap((tag): Place[] => [
      {
        label: `Before ${nameOf(tag)}`,
        insert: (markup) => splice(source, { ...tag, end: tag.start }, markup),
      },
      {
        label: `After ${nameOf(tag)}`,
        insert: (markup) => splice(source, { ...tag, start: tag.end }, markup),
      },
    ]);
  const unfilled = (parentNames ?? [])
    .filter((name) => !contents.some((content) => isSameName(content.name, name)))
    .map((name): Place => ({
      label: `In the parent’s ${name}, in place of its default`,
      insert: (markup) => `${source.trimEnd()}\n\n${contentBlock(name, indent(markup))}`.trimStart(),
    }));
  return [...ends, ...beside, ...unfilled];
}

function nameOf({ name }: Tag): string {
  return name ?? 'the numbered placeholders';
}

function insertLine(source: string, offset: number, markup: string): string {
  const before = source.slice(0, offset).replace(/[ \t]*$/, '');
  const start = before.length;
  return splice(
    source,
    { start, end: start },
    `${before.endsWith('\n') || start === 0 ? '' : '\n'}${indent(markup)}\n`,
  );
}

/** The text of a block without the line breaks that set it off from its tags. */
export function trimmedBodyOf(outline: Outline, tag: Tag): string {
  return bodyOf(outline, tag)
    .replace(/^\s*\n/, '')
    .trimEnd();
}
