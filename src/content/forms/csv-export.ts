import { type Options, stringify } from 'csv-stringify/sync';
import type { Work } from '../../core/work/work.js';
import type { Db } from '../../platform/database/database.js';
import { answerText } from './form-records.js';
import { findForm } from './form.operations.js';
import type { ExportQuery } from './form.schemas.js';
import { submittedOf } from './submissions.js';

/** A batch has as many rows as are likely to fit, going by the one before. */
const BATCH_BYTES = 128 * 1024;
const MOST_ROWS = 200;
const SEPARATORS = { comma: ',', semicolon: ';' };

/** A formula, an error value, or the sign that marks text itself. Spreadsheets read the full-width signs too. */
const SIGN_FIRST = /^[\s\p{Cc}\p{Cf}]*[=+\-@#'＝＋－＠−]/u;
const TRUTH_VALUE =
  /^(?:true|false|wahr|falsch|vrai|faux|verdadero|verdadeiro|vero|falso|sann|usann|waar|onwaar)$/i;
/** A spreadsheet that splits by the other separator makes cells of the parts of a cell. A dash before plain words is no formula. */
const BEFORE_INNER_FORMULA = /[,;\t\r\n][ "]*(?='*(?:=|[+@-][^,;\t\r\n]*[(|!]))/g;

/** A question as it was put. A field that has been renamed has one for each of its labels. */
interface Column {
  readonly key: string;
  readonly label: string;
}

export interface ExportPlan {
  readonly formId: string;
  readonly name: string;
  readonly columns: readonly Column[];
  /** What arrives after the columns were chosen is left for the next export. */
  readonly lastNumber: bigint;
}

export async function planExport(work: Work, reference: string): Promise<ExportPlan> {
  const form = await findForm(work, reference);
  const asked = await work.db.$queryRaw<(Column & { last: bigint })[]>`
    SELECT answer ->> 'key' AS key, answer ->> 'label' AS label, max(number) AS last
    FROM form_submissions, jsonb_array_elements(answers) AS answer
    WHERE form_id = ${form.id}::uuid GROUP BY 1, 2 ORDER BY last DESC, key`;
  const { fields } = form;
  const former = asked.filter((column) => !fields.some((field) => isSame(field, column)));
  const columns = [
    ...fields.flatMap((field) => [field, ...former.filter(({ key }) => key === field.key)]),
    ...former.filter(({ key }) => !fields.some((field) => field.key === key)),
  ];
  return { formId: form.id, name: form.name, columns, lastNumber: asked[0]?.last ?? 0n };
}

/** Oldest first. Each batch is a query of its own, so a slow download holds no connection. */
export async function* csvOf(
  db: Db,
  plan: ExportPlan,
  separator: ExportQuery['separator'],
): AsyncGenerator<Buffer> {
  const format = { delimiter: SEPARATORS[separator], record_delimiter: '\r\n', quoted: true };
  const headings = ['Submitted (UTC)', 'Page', 'Language', ...plan.columns.map(({ label }) => label)];
  yield Buffer.from(stringify([headings.map(asText)], { ...format, bom: true }));
  for (let after: bigint | undefined = 0n, take = 1; after !== undefined;) {
    const batch = await batchOf(db, plan, format, after, take);
    yield batch.text;
    after = batch.last;
    take = Math.min(MOST_ROWS, 2 * take, Math.ceil((take * BATCH_BYTES) / batch.text.length));
  }
}

/** `last` is undefined once there are no more. Only the text outlives the call, as a client may be slow to take it. */
async function batchOf(
  db: Db,
  { formId, columns, lastNumber }: ExportPlan,
  format: Options,
  after: bigint,
  take: number,
): Promise<{ text: Buffer; last: bigint | undefined }> {
  const rows = await db.formSubmission.findMany({
    where: { formId, number: { gt: after, lte: lastNumber } },
    orderBy: { number: 'asc' },
    take,
  });
  const lines = rows.map(submittedOf).map(({ createdAt, path, locale, answers }) => {
    const cells = columns.map((column) => answers.find((answer) => isSame(answer, column)) ?? { value: '' });
    return [createdAt, ...[path, locale, ...cells.map(answerText)].map(asText)];
  });
  return { text: Buffer.from(stringify(lines, format)), last: rows[take - 1]?.number };
}

/** Puts an apostrophe before whatever a spreadsheet would run or convert. Quotation marks stop neither. */
export function asText(cell: string): string {
  const guarded = cell.replace(BEFORE_INNER_FORMULA, "$&'");
  return SIGN_FIRST.test(cell) || TRUTH_VALUE.test(cell.trim()) || mayBeNumberOrDate(cell)
    ? `'${guarded}`
    : guarded;
}

/** One word may be a month, a currency or an exponent, in any language. */
function mayBeNumberOrDate(cell: string): boolean {
  if (!/\p{Nd}/u.test(cell)) return false;
  return (
    (cell.replace(/\b[ap]\.?m\b|(?<=\d)(?:[ap]m\b|[T年月日])/giu, ' ').match(/[\p{L}\p{M}]+/gu) ?? [])
      .length < 2
  );
}

function isSame(one: Column, other: Column): boolean {
  return one.key === other.key && one.label === other.label;
}
