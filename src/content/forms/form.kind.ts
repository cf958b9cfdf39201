import { isDeepStrictEqual } from 'node:util';
import type { DataChange } from '../../core/items/data-store.js';
import { DataKind } from '../../core/publishing/data-kind.js';
import { refuseIfUsed, type Subject } from '../../core/references/dependants.js';
import { carryName } from '../../core/renames/carry-rename.js';
import { carryTranslations, type PlacedTexts } from '../../core/renames/carry-translations.js';
import { normalisePath } from '../../core/site/paths.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import { foldCase, type FormDefinition, type FormField } from '../../engine/index.js';
import type { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { pagesMeantBy } from '../pages/page-links.js';
import { publicPathsOf } from '../pages/page-paths.js';
import { definitionOf } from './form-records.js';
import {
  CreateForm,
  type FieldInput,
  FormContent,
  FormCounts,
  FormFile,
  LIMITS,
  UpdateForm,
} from './form.schemas.js';

export interface Form extends Omit<FormContent, 'successPage' | 'fields'> {
  readonly fields: readonly FormField[];
  readonly successPageId: string | null;
}

export const NEW_FORM: Form = {
  name: '',
  fields: [],
  submitLabel: 'Send',
  successMessage: 'Thank you. We have received your form.',
  successPageId: null,
  recipients: [],
  retentionDays: null,
  rateLimit: LIMITS.usualRate,
};

export const formKind = new DataKind<Form>({
  type: 'form',
  route: 'forms/:name',
  editedBy: 'editor',
  most: LIMITS.formsPerSite,
  schema: FormContent,
  bodies: { create: CreateForm, update: UpdateForm },
  without: ['list', 'delete'],
  nameOf: ({ name }) => name,
  references: ({ successPageId }) => (successPageId === null ? [] : [{ type: 'page', key: successPageId }]),
  fromBody,
  portable: {
    folder: 'forms',
    schema: FormFile,
    async toFile(work, [{ fields, submitLabel, successMessage, successPageId }]) {
      const paths = await publicPathsOf(work, successPageId === null ? [] : [successPageId]);
      return { fields, submitLabel, successMessage, successPage: paths.get(successPageId ?? '') };
    },
    async fromFile(work, { successPage = null, ...file }: FormFile, { name, previous: [previous], warn }) {
      const { submitLabel, successMessage } = NEW_FORM;
      const form = await fromBody(work, { name, submitLabel, successMessage, ...file }, previous);
      const successPageId = await pageIdOf(work, successPage).catch((error: unknown) => {
        if (Problem.from(error) === undefined) throw error;
        warn(
          `The form "${name}" shows its message, since there is no page "${successPage ?? ''}". Push again once there is.`,
          true,
        );
        return null;
      });
      if (previous === undefined)
        warn(`The form "${name}" is new here, and mails nobody until you give it recipients.`);
      return [{ ...form, successPageId }];
    },
  },
  async show({ db }, forms) {
    const pages = await db.page.findMany({
      where: { id: { in: forms.flatMap(({ successPageId }) => successPageId ?? []) }, deletedAt: null },
      select: { id: true, draft: { select: { path: true } } },
    });
    return forms.map(({ successPageId, ...form }) => ({
      ...form,
      successPage: pages.find(({ id }) => id === successPageId)?.draft?.path ?? null,
    }));
  },
  facts: {
    schema: FormCounts,
    of: ({ db }, ids) => db.$queryRaw`
      SELECT count(s.id)::int AS "submissionCount", count(m.error)::int AS "failedMailCount"
      FROM unnest(${ids}::uuid[]) WITH ORDINALITY AS form(id, place) LEFT JOIN form_submissions s ON s.form_id = form.id
      LEFT JOIN form_mails m ON m.submission_id = s.id GROUP BY place ORDER BY place`,
  },
  async apply(work, changes) {
    // Keys are given up first, so that two forms can swap their names.
    await work.db.form.updateMany({
      where: { id: { in: changes.map(({ id }) => id) } },
      data: { key: null },
    });
    for (const change of changes) await storeLiveForm(work, change);
  },
  async settle(work, changes, states) {
    for (const { id, before, after } of changes) {
      if (before === undefined) continue;
      // Blocks go by its id, and so survive a rename.
      if (foldCase(after?.name ?? '') !== foldCase(before.name))
        await refuseIfUsed(
          work,
          { ...formSubject(before.name, after === undefined ? id : undefined), states },
          `The form "${before.name}" cannot be ${after === undefined ? 'deleted' : 'renamed'}`,
        );
      if (after === undefined) continue;
      await carryName(work, 'form', before.name, after.name);
      await carryTranslations(work, wordingOf(before), wordingOf(after));
    }
  },
  // These two decide who gets personal data, and when it is lost.
  audited: ['recipients', 'retentionDays'],
});

async function fromBody(
  work: Work,
  { fields, successPage, ...rest }: UpdateForm,
  previous = NEW_FORM,
): Promise<Form> {
  const row = await work.db.form.findFirst({
    where: { siteId: work.site.id, key: foldCase(previous.name) },
  });
  const retiredFields = row === null ? [] : definitionOf(row).retiredFields;
  return {
    ...previous,
    ...(rest as Partial<Form>),
    fields:
      fields === undefined ? previous.fields : changeFields(fields, { ...previous, retiredFields }).fields,
    successPageId: successPage === undefined ? previous.successPageId : await pageIdOf(work, successPage),
  };
}

export function formSubject(name: string, id?: string): Subject {
  const byId = id === undefined ? [] : [{ type: 'id', key: id } as const];
  return { references: [...byId, { type: 'form', key: foldCase(name) }] };
}

/** The form's row has a copy of what is live. It remembers the fields that an open page may still post, whichever way they went. */
async function storeLiveForm(work: Work, { id, before, after }: DataChange<Form>): Promise<void> {
  const keys = [before, after].flatMap((form) => (form === undefined ? [] : foldCase(form.name)));
  work.announce({ topics: [...new Set([id, ...keys])].map(TOPICS.form) });
  if (after === undefined) return;
  const row = await work.db.form.findUnique({ where: { id } });
  const old = row === null ? undefined : definitionOf(row);
  const fields = changeFields(after.fields, old) as unknown as Record<
    'fields' | 'retiredFields',
    Prisma.InputJsonArray
  >;
  const columns = { ...after, ...fields, key: foldCase(after.name) };
  await work.db.form.upsert({
    where: { id },
    create: { ...columns, id, siteId: work.site.id },
    update: {
      ...columns,
      fieldsVersion: { increment: isDeepStrictEqual(after.fields, old?.fields) ? 0 : 1 },
    },
  });
}

/** Choices are left out: another choice in the same place is another answer. */
function wordingOf({ fields, submitLabel, successMessage }: Form): PlacedTexts {
  const labels = fields.map(({ key, label }) => [`label of ${key}`, label] as const);
  const helps = fields.map(({ key, help }) => [`help of ${key}`, help] as const);
  return new Map([...labels, ...helps, ['button', submitLabel], ['message', successMessage]]);
}

async function pageIdOf(work: Work, reference: string | null): Promise<string | null> {
  if (reference === null) return null;
  const path = normalisePath(reference);
  const [page] = isId(reference)
    ? await work.db.page.findMany({ where: { id: reference, siteId: work.site.id, deletedAt: null } })
    : (await pagesMeantBy(work, 'key' in path ? [path.key] : [])).values();
  if (page === undefined) throw notFound('page', reference).with({ field: 'successPage' });
  return page.id;
}

type Fields = Pick<FormDefinition, 'fields' | 'retiredFields'>;

const NO_FIELDS: Fields = { fields: [], retiredFields: [] };

/** Gives each field a key. A new one never gets a removed one's, under which an open page may still post. */
export function changeFields(given: readonly FieldInput[], before = NO_FIELDS): Fields {
  const taken = new Set<string>();
  for (const [index, { key }] of given.entries()) {
    if (key === undefined) continue;
    if (taken.has(key))
      throw Problem.of('invalid-request', `Two fields have the key "${key}".`, {
        field: `fields.${index}.key`,
      });
    taken.add(key);
  }
  const known = [...before.fields, ...before.retiredFields];
  const fields = given.map((field): FormField => {
    const key =
      field.key ??
      before.fields.find((old) => old.label === field.label && !taken.has(old.key))?.key ??
      newKey(field.label, new Set([...taken, ...known.map((old) => old.key)]));
    taken.add(key);
    return { ...field, key };
  });
  return { fields, retiredFields: known.filter(({ key }) => !taken.has(key)).slice(0, LIMITS.fields) };
}

function newKey(label: string, taken: ReadonlySet<string>): string {
  const words = label
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .match(/[a-z][a-z\d]*/g) ?? ['field'];
  const stem = words
    .slice(0, 4)
    .join('_')
    .slice(0, LIMITS.keyLength - 4);
  let key = stem;
  for (let number = 2; taken.has(key); number++) key = `${stem}_${number}`;
  return key;
}
