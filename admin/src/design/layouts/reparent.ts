/** A layout's source, rewritten to fit another parent. */
import { isSameName, type Outline, type Tag } from './outline';
import { documentOf } from './presets';
import { contentBlock, splice, trimmedBodyOf } from './source-edits';

export function contentsOf({ tags }: Outline): Tag[] {
  return tags.filter(({ helper }) => helper === 'content');
}

/** What stood in a root layout's body, as content for one of the parent's placeholders. */
export function nested({ source }: Outline, target: string): string {
  const body = /<body(?:\{\{.*?\}\}|[^>])*>([^]*)<\/body\s*>/i.exec(source)?.[1] ?? source;
  return contentBlock(target, body.replace(/^\s*\n/, '').trimEnd());
}

/** A nested layout's content blocks, in a plain document. */
export function unnested(outline: Outline): string {
  const markupFor = (isHead: boolean): string =>
    contentsOf(outline)
      .filter(({ name }) => /^head(content)?$/i.test(name ?? '') === isHead)
      .map((content) => trimmedBodyOf(outline, content))
      .join('\n');
  return documentOf(markupFor(true), markupFor(false));
}

/** Sends each content block to `targetOf` its name, or drops it for null. Blocks with one target are joined. */
export function refilled(outline: Outline, targetOf: (name: string) => string | null): string {
  const contents = contentsOf(outline).map((tag) => ({ tag, target: targetOf(tag.name ?? '') }));
  return contents.reduceRight((source, { tag, target }) => {
    const joined = contents.filter((other) => isSameName(other.target, target)).map((other) => other.tag);
    if (target === null || joined[0] !== tag) return splice(source, tag, '');
    if (joined.length === 1 && isSameName(tag.name, target)) return source;
    const markup = joined.map((one) => trimmedBodyOf(outline, one)).join('\n');
    return splice(source, tag, contentBlock(target, markup).trimEnd());
  }, outline.source);
}
