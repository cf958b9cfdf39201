import { api, type Schemas, send } from '../../app/api/client';
import { positionAt } from '../../editors/code/positions';

export type Outline = Schemas['LayoutOutline'];
export type Tag = Schemas['LayoutTag'];

const USUAL_MAIN_NAMES = ['main', 'body', 'content', 'maincontent', 'text'];

export function readOutline(name: string): Promise<Outline> {
  return send(api.GET('/api/layouts/{name}/outline', { params: { path: { name } } }));
}

export function isSameName(first: string | null, second: string | null): boolean {
  return first?.toLowerCase() === second?.toLowerCase();
}

/** With a null name, the bare `{{placeholder}}` that the numbered ones share, or else their `{{placeholders}}`. */
export function findPlaceholder({ tags }: Outline, name: string | null): Tag | undefined {
  return tags.findLast((tag) => tag.helper !== 'content' && isSameName(tag.name, name));
}

export function bodyOf({ source }: Outline, { body }: Tag): string {
  return body === null ? '' : source.slice(body.start, body.end);
}

export function positionOf({ source }: Outline, { start }: Tag): { line: number; column: number } {
  return positionAt(source, start);
}

/** The placeholders that visitors read, the likeliest place for a page's main content first. */
export function bodyPlaceholders({ placeholders }: Schemas['LayoutSummary'], outline: Outline): string[] {
  const inBody = new Map(
    outline.tags.flatMap((tag) => (tag.helper === 'content' ? [] : [[tag.name, tag.inBody] as const])),
  );
  const names = placeholders.map(({ name }) => name).filter((name) => inBody.get(name) ?? inBody.get(null));
  const usual = USUAL_MAIN_NAMES.flatMap((main) => names.filter((name) => isSameName(name, main)));
  return [...new Set([...usual, ...names])];
}
