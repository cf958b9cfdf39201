import { DRAFT_MARK, MARKS_AROUND_A_PAGE, marksIn } from './site.js';

/** Asks a node for a page, and checks it. Resolves to its HTML, if it was served. */
export async function readPage({ site, witness }, node, { path, edits }) {
  const [isRecentGeneration, isRecentEdit] = [site.generations.expect(node), edits?.expect(node)];
  const html = await witness.ask(node, 200, 'GET', path);
  if (html === undefined) return undefined;
  witness.counts.pages++;

  const { generations, edit } = marksIn(html);
  const page = `${path} on ${node.name}`;
  if (html.includes(DRAFT_MARK)) witness.breach('draft', page);
  else if (new Set(generations).size > 1 || generations.length < MARKS_AROUND_A_PAGE)
    witness.breach('mixed', `${page} has ${generations.join(' ')}`);
  else if (!isRecentGeneration(generations[0])) witness.breach('stale', `${page} has ${generations[0]}`);
  else if (isRecentEdit?.(edit) === false) witness.breach('stale', `${page} has ${edit}`);
  return html;
}
