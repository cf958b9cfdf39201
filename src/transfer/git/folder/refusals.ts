/** Turns the server's problem documents, which speak of items and requests, into problems with files. */
import { listNames } from '../../../engine/index.js';
import { itemKey, type Named } from '../server/content.js';
import { BrokenFiles, type FileProblem, Overtaken } from './errors.js';
import { pathOf } from './file-names.js';
import type { Files } from './folder.js';
import { MANIFEST } from './manifest.js';
import { type ProblemDocument, problemIn } from './server.js';

/** The members that the problems of a push may have. */
interface Refusal {
  readonly code: string;
  readonly detail: string;
  readonly template?: string;
  readonly line?: number;
  readonly column?: number;
  readonly excerpt?: string;
  readonly field?: string;
  readonly item?: Named;
  readonly page?: { path: string };
  readonly problems?: ProblemDocument[];
  readonly broken?: { problem: ProblemDocument }[];
  readonly missing?: Named[];
  readonly unplaced?: { layout: string; placeholder: string; pageCount: number }[];
  readonly routes?: { name: string; layout: string; unplaced: string[] }[];
  readonly held?: (Named & { release: { name: string; at: string } })[];
  readonly hidden?: (Named & { from: string; option?: string; to: string })[];
  readonly suggestedRenames?: { layout: string; from: string; to: string }[];
}

/** The error to throw for a failed push. One that is not about the files stays as it is. */
export function explainFailure(error: unknown, folder: Files): unknown {
  const problem = problemIn(error);
  if (problem?.code === 'version-conflict')
    return new Overtaken([
      { file: fileOf(problem.item as Named, folder), change: 'published', by: null, at: null },
    ]);
  const isAboutFiles = problem !== undefined && [400, 409, 413, 415, 422].includes(problem.status as number);
  return isAboutFiles ? new BrokenFiles(locateProblems(problem, folder)) : error;
}

export function locateProblems(document: ProblemDocument, folder: Files): FileProblem[] {
  const refusal = document as unknown as Refusal;
  const { code, detail, missing } = refusal;
  const inner = refusal.problems ?? refusal.broken?.map(({ problem }) => problem);
  if (inner !== undefined) return inner.flatMap((problem) => locateProblems(problem, folder));
  if (refusal.held !== undefined || refusal.hidden !== undefined)
    return [...held(refusal, folder), ...hidden(refusal, folder)];
  if (refusal.unplaced !== undefined) return stranded(refusal, folder);
  if (missing !== undefined) {
    const files = listNames(missing.map((item) => fileOf(item, folder)));
    const message = `${detail} The folder must have ${files}, and "masterpage pull --drafts" fetches drafts.`;
    return [{ code, message }];
  }
  const [, type, name] =
    /^The (layout|component|asset) "(.+?)" cannot be (?:unpublished|deleted)/.exec(detail) ?? [];
  if (name === undefined) return [located(refusal, folder)];
  const hint = type === 'layout' ? ` If its file was renamed, say so under "renames" in ${MANIFEST}.` : '';
  const message = detail.replace('cannot be unpublished', 'cannot be deleted') + hint;
  return [{ file: fileOf({ type, name } as Named, folder), code, message }];
}

function located(refusal: Refusal, folder: Files): FileProblem {
  const { code, detail, template = '', line = 1, column, excerpt, field, page } = refusal;
  const [, type, name] = /^(layout|component) "(.+)"$/.exec(template) ?? [];
  const item = name === undefined ? refusal.item : ({ type, name } as Named);
  const file = item && folder.files.get(itemKey(item));
  const onPage = page === undefined ? '' : ` This breaks the page ${page.path}.`;
  if (file === undefined)
    return {
      file: refusal.item && pathOf(refusal.item),
      code,
      message: detail + onPage,
      excerpt: excerpt || undefined,
    };

  const place = excerpt ? `In ${template}, line ${line}, column ${String(column)}: ` : `In ${template}: `;
  const problem = { file: file.path, code, message: detail.replace(place, '') + onPage };
  if (excerpt) return { ...problem, line: line + file.headerLines, column, excerpt };
  return field === undefined || field === 'source' ? problem : { ...problem, ...file.locate(field) };
}

function stranded(
  { code, unplaced = [], routes = [], suggestedRenames = [] }: Refusal,
  folder: Files,
): FileProblem[] {
  const ofPages = unplaced.map(({ layout, placeholder, pageCount }) => {
    const rename = suggestedRenames.find((one) => one.layout === layout && one.from === placeholder);
    const move = `${layout}:${placeholder}=${rename?.to ?? 'OTHER'}`;
    const message =
      `${pageCount.toLocaleString('en')} ${pageCount === 1 ? 'page has' : 'pages have'} content in "${placeholder}", which is gone. ` +
      `Add --move ${move.includes(' ') ? `"${move}"` : move}${rename ? ' if that is its new name' : ''}, ` +
      'or --allow-unplaced to keep the content out of view.';
    return { layout, message };
  });
  const ofRoutes = routes.map(({ name, layout, unplaced: names }) => ({
    layout,
    message: `The route ${name} fills ${listNames(names)}, which would go. Change its code, or add --allow-unplaced.`,
  }));
  return [...ofPages, ...ofRoutes].map(({ layout, message }) => ({
    file: fileOf({ type: 'layout', name: layout }, folder),
    code,
    message,
  }));
}

function held({ code, held: items = [] }: Refusal, folder: Files): FileProblem[] {
  return items.map(({ release, ...item }) => ({
    file: fileOf(item, folder),
    code,
    message:
      `It holds or changes work that the release "${release.name}" is to publish at ${release.at}. ` +
      'Add --overtake to make your change now, in place of that work. To fix only the live version, use the admin.',
  }));
}

function hidden({ code, hidden: items = [] }: Refusal, folder: Files): FileProblem[] {
  return items.map(({ from, option = from, to, ...item }) => ({
    file: fileOf(item, folder),
    code,
    message:
      `Pages have values for "${option}", which is gone. If "${to}" is its new name, rename it in the admin, which takes ` +
      'the values along, then pull and push again. Otherwise add --allow-unplaced to keep the values out of view.',
  }));
}

function fileOf(item: Named, folder: Files): string {
  return folder.files.get(itemKey(item))?.path ?? pathOf(item);
}
