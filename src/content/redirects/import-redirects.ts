import { isDeepStrictEqual } from 'node:util';
import { CsvError, parse } from 'csv-parse/sync';
import { pathKeyOf } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { Problem } from '../../platform/http/problem.js';
import { decodeText, encodingNamed } from '../../platform/text/decode-text.js';
import { paced } from '../../platform/threads/turns.js';
import { chainsThrough, invalid, parseFrom, parseTo, type WantedRedirect } from './chains.js';
import { redirectKind } from './redirect.kind.js';
import { contentOf, editsOfOthers } from './redirect.operations.js';
import type { ImportQuery, RedirectsImported } from './redirect.schemas.js';

export const MOST_IMPORTED_BYTES = 5_000_000;
export const MOST_IMPORTED_ROWS = 50_000;
const MOST_REPORTED = 100;
const LONGEST_ADDRESS = 2_000;

/** Headings are compared in lower case, without anything but their letters. */
const HEADINGS = {
  from: /^(?:redirect)?(?:from|old|source|origin(?:al)?)(?:url|path|address|link|page)?$/,
  to: /^(?:redirect)?(?:to|new|target|destination)(?:url|path|address|link|page)?$/,
  kind: /^(?:redirect|http)?(?:status|statuscode|code|type|permanent)$/,
};
const PERMANENT = /^(?:|30[18](?:[.,]0+)?|permanent|true|yes|1)$/i;
const TEMPORARY = /^(?:30[27](?:[.,]0+)?|temporary|false|no|0)$/i;

type Columns = Record<keyof typeof HEADINGS, number>;

/** All rows are stored as one release, or none. A row replaces a stored redirect from the same path. */
export async function importRedirects(
  work: Work,
  rows: readonly Row[],
  query: ImportQuery,
): Promise<RedirectsImported> {
  const { columns, body } = splitHeading(rows);
  const wanted = new Map<string, WantedRedirect>();
  const errors: { line: number; message: string }[] = [];
  for await (const row of paced(body)) {
    try {
      const redirect = readRow(work, row, columns);
      const key = pathKeyOf(redirect.path);
      const earlier = wanted.get(key) ?? redirect;
      if ((['url', 'permanent'] as const).some((member) => earlier[member] !== redirect[member]))
        throw invalid('from', redirect.path, `is redirected differently on line ${earlier.line ?? 0}`);
      wanted.set(key, earlier);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (errors.push({ line: row.line, message: error.message }) === MOST_REPORTED) break;
    }
  }
  const [first] = errors;
  if (first !== undefined)
    throw unreadable(`Line ${first.line}: ${first.message} Nothing was imported.`, {
      line: first.line,
      lines: errors,
    });
  if (wanted.size === 0)
    throw unreadable('The file has no redirects. Give each row an old address and a new one.');

  const ends = await chainsThrough(work, [...wanted.values()]);
  const items = await redirectKind.findByKeys(work, [...wanted.keys()], 'live');
  const counts = { created: 0, changed: 0, unchanged: 0 };
  const edits = Array.from(wanted, ([key, redirect]) => {
    const item = items.get(key);
    const stored = (query.draft === true ? item?.draft : item?.published)?.content;
    const content = contentOf(redirect, ends.get(redirect) ?? redirect, stored);
    counts[item === undefined ? 'created' : content === stored ? 'unchanged' : 'changed']++;
    ends.delete(redirect);
    return { item, content };
  });
  if (query.dryRun === true) return counts;

  const others = query.draft === true ? [] : await editsOfOthers(work, ends);
  const name = `${wanted.size} ${wanted.size === 1 ? 'redirect' : 'redirects'}`;
  await redirectKind.save(work, [...edits, ...others], query, `Import ${name}`);
  await work.audit('redirect.import', work.site.id, { name, ...counts });
  return counts;
}

/** Whatever stands above the first address is a title or a heading. Without known headings, the columns go by their order. */
function splitHeading(rows: readonly Row[]): { columns: Columns; body: Row[] } {
  const hasAddress = ({ cells }: Row): boolean => cells.some((cell) => /^(?:\/|https?:)/i.test(cell));
  const start = rows.findIndex(hasAddress);
  for (const [index, { cells }] of rows.slice(0, start < 0 ? 20 : start).entries()) {
    const names = cells.map((cell) => cell.toLowerCase().replace(/\P{L}/gu, ''));
    const [from = -1, to = -1, kind = -1] = Object.values(HEADINGS).map((heading) =>
      names.findIndex((name) => heading.test(name)),
    );
    if (from >= 0 && to >= 0)
      return {
        columns: { from, to, kind },
        body: rows.slice(index + 1).filter((row) => !isDeepStrictEqual(row.cells, cells)),
      };
  }
  const from = rows[start]?.cells.findIndex((cell) => cell !== '') ?? 0;
  // One row of words is a heading in another language. More might be redirects whose paths lack their slash.
  const above = rows.slice(0, Math.max(0, start)).filter(({ cells }) => cells.filter(Boolean).length > 1);
  if (start < 0 || above.length > 1)
    throw unreadable('Head the columns "from" and "to", or start each path with "/".', {
      line: rows[0]?.line,
    });
  return { columns: { from, to: from + 1, kind: from + 2 }, body: rows.slice(start) };
}

function readRow(work: Work, { line, cells }: Row, columns: Columns): WantedRedirect {
  const [from = '', to = '', kind = ''] = [cells[columns.from], cells[columns.to], cells[columns.kind]];
  if (from === '' || to === '')
    throw invalid('to', from + to, `has no ${from === '' ? 'old' : 'new'} address beside it`);
  if (to.length > LONGEST_ADDRESS) throw invalid('to', to, `is longer than ${LONGEST_ADDRESS} characters`);
  if (!PERMANENT.test(kind) && !TEMPORARY.test(kind))
    throw invalid('permanent', kind, 'is neither 301 nor 302');
  return { path: parseFrom(work, from).path, ...parseTo(work, to), permanent: PERMANENT.test(kind), line };
}

/** Reads a table in any of the forms in which spreadsheets save one as text. */

const SEPARATORS = [',', ';', '\t', '|'];
const SAMPLE_CHARACTERS = 20_000;

/** By their first bytes. */
const WORKBOOKS = ['504b0304', 'd0cf11e0'];

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

function unreadable(detail: string, members: Record<string, unknown> = {}): Problem {
  return Problem.of('invalid-csv', detail, members);
}

/** The rows that are not empty. `encoding` is what the file's sender says. */
export function readRows(bytes: Buffer, encoding: string | undefined, mostRows: number): Row[] {
  if (WORKBOOKS.includes(bytes.toString('hex', 0, 4)))
    throw unreadable('This is a workbook. In the spreadsheet, save it as "CSV UTF-8".');
  const text = textOf(bytes, encoding)
    .replace(/\r\n?/g, '\n')
    .replace(/\cZ\n?$/, '');
  const hinted = /^"?sep=(.)"?[,;\t]*\n/i.exec(text);
  const table = hinted === null ? text : `\n${text.slice(hinted[0].length)}`;
  const rows: Row[] = [];
  try {
    parse(table, {
      delimiter: hinted?.[1] ?? separatorOf(table),
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      ltrim: true,
      on_record(record: string[], { lines }) {
        const cells = record.map((cell) => cell.replace(/[\u200b\ufeff]/g, '').trim());
        if (cells.some((cell) => cell !== '') && rows.push({ line: lines, cells }) > mostRows)
          throw Problem.of('request-too-large', `A file may have ${mostRows.toLocaleString('en')} rows.`);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = (rows.at(-1)?.line ?? 0) + 1;
    throw unreadable(`From line ${line} on, the file is not CSV. Is a quotation mark left open?`, { line });
  }
  return rows;
}

/** Bytes that are not UTF-8 could be in any of a dozen code pages, and a wrong guess would store wrong paths. */
function textOf(bytes: Buffer, label = 'utf-8'): string {
  const named = encodingNamed(label);
  if (named === undefined)
    throw unreadable(`There is no encoding "${label}". Try "windows-1252".`, { field: 'encoding' });
  const { text, encoding, fault } = decodeText(bytes, named);
  if (fault === undefined) return text;
  const { line } = fault;
  const remedy = 'Save the file as "CSV UTF-8", or name its encoding, such as windows-1252 or utf-16le.';
  throw unreadable(`Line ${line} is not ${encoding} text. ${remedy}`, { field: 'encoding', line });
}

/** The sign that the most lines have outside quotes. A tie goes to the one that is rarer in addresses. */
function separatorOf(text: string): string {
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .replace(/"[^"]*"/g, '')
    .split('\n');
  const counts = SEPARATORS.map((sign) => lines.filter((line) => line.includes(sign)).length);
  return SEPARATORS[counts.lastIndexOf(Math.max(1, ...counts))] ?? ',';
}
