/** Reads a table in any of the forms in which spreadsheets save one as text. */
import { CsvError, parse } from 'csv-parse/sync';
import { Problem } from '../../platform/http/problem.js';
import { decodeText, encodingNamed } from '../../platform/text/decode-text.js';

const SEPARATORS = [',', ';', '\t', '|'];
const SAMPLE_CHARACTERS = 20_000;

/** By their first bytes. */
const WORKBOOKS = ['504b0304', 'd0cf11e0'];

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export function unreadable(detail: string, members: Record<string, unknown> = {}): Problem {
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
