import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { refuseIfUsed, type Subject } from '../../core/references/dependants.js';
import { carryName } from '../../core/renames/carry-rename.js';
import { carryTranslations, type PlacedTexts } from '../../core/renames/carry-translations.js';
import { normalisePath } from '../../core/site/paths.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import { foldCase, type FormDefinition, type FormField, formMarkup } from '../../engine/index.js';
import type { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import { pagesMeantBy } from '../pages/page-links.js';
import { changeFields } from './form-fields.js';
import { definitionOf, type StoredForm } from './form-records.js';
import type { CreateForm, Form, FormPreview, PreviewForm, UpdateForm } from './form.schemas.js';
import { findForm, presentForm } from './form.views.js';
import { LIMITS } from './limits.js';

const DEFAULTS = {
  submitLabel: 'Send',
  successMessage: 'Thank you. We have received your form.',
  recipients: [],
  rateLimit: LIMITS.usualRate,
};

/** A form has no draft: it is live on whichever live page shows it. */
export async function createForm(work: Work, { fields, successPage, ...rest }: CreateForm): Promise<Form> {
  const [id, siteId] = [randomUUID(), work.site.id];
  if ((await work.db.form.count({ where: { siteId } })) >= LIMITS.formsPerSite) {
    const detail = `The site has ${LIMITS.formsPerSite} forms, which is the most. Delete one first.`;
    throw Problem.of('limit-reached', detail);
  }
  const form = await work.db.form.create({
    data: {
      ...DEFAULTS,
      ...rest,
      id,
      siteId,
      key: await freeKey(work, id, rest.name),
      fields: toJson(changeFields(fields).fields),
      successPageId: await pageIdOf(work, successPage ?? null),
    },
  });
  await record(work, 'create', form);
  return presentForm(work, form);
}

export async function updateForm(work: Work, reference: string, input: UpdateForm): Promise<Form> {
  const before = await findCurrent(work, reference);
  const { fields: given, successPage, ...rest } = input;
  const key = await freeKey(work, before.id, rest.name ?? before.name);
  // Blocks go by its id, and so survive a rename.
  if (key !== before.key)
    await refuseIfUsed(
      work,
      { references: [{ type: 'form', key: before.key }] },
      `The form "${before.name}" cannot be renamed`,
    );
  const old = definitionOf(before);
  const { fields, retiredFields } = given === undefined ? old : changeFields(given, old);
  const form = await work.db.form.update({
    where: { id: before.id },
    data: {
      ...rest,
      key,
      fields: toJson(fields),
      retiredFields: toJson(retiredFields),
      fieldsVersion: { increment: isDeepStrictEqual(fields, old.fields) ? 0 : 1 },
      successPageId: successPage === undefined ? before.successPageId : await pageIdOf(work, successPage),
      version: { increment: 1 },
    },
  });
  await carryName(work, 'form', before.name, form.name);
  await carryTranslations(work, wordingOf(old), wordingOf(definitionOf(form)));
  // These two decide who gets personal data, and when it is lost.
  const changed = (['recipients', 'retentionDays'] as const).filter(
    (name) => !isDeepStrictEqual(form[name], before[name]),
  );
  await record(
    work,
    'update',
    form,
    Object.fromEntries(changed.map((name) => [name, form[name]])),
    before.key,
  );
  return presentForm(work, form);
}

export function formSubject({ id, key }: StoredForm): Subject {
  return {
    references: [
      { type: 'id', key: id },
      { type: 'form', key },
    ],
  };
}

/** `mostSubmissions` is how many the caller knows of, so that one which arrived since is not lost unseen. */
export async function deleteForm(work: Work, reference: string, mostSubmissions: number): Promise<void> {
  const form = await findCurrent(work, reference);
  await refuseIfUsed(work, formSubject(form), `The form "${form.name}" cannot be deleted`);
  // Waits for the submissions under way, and keeps new ones out.
  await work.db.$executeRaw`SELECT 1 FROM forms WHERE id = ${form.id}::uuid FOR UPDATE`;
  const submissionCount = await work.db.formSubmission.count({ where: { formId: form.id } });
  if (submissionCount > mostSubmissions) {
    const detail = `The form "${form.name}" has submissions, which would be deleted with it. Export them, then confirm their number with ?submissions=${submissionCount}.`;
    throw Problem.of('has-submissions', detail, { submissionCount });
  }
  await work.db.form.deleteMany({ where: { id: form.id } });
  await record(work, 'delete', form, { fields: form.fields, submissionCount });
}

export function previewForm({ fields, submitLabel = DEFAULTS.submitLabel }: PreviewForm): FormPreview {
  const form = {
    ...DEFAULTS,
    ...changeFields(fields),
    submitLabel,
    id: 'preview',
    fieldsVersion: 0,
    successPageId: null,
  };
  return { html: formMarkup(form, { translate: (text) => text, copy: 1, isDetached: false }) };
}

/** Choices are left out: another choice in the same place is another answer. */
function wordingOf({ fields, submitLabel, successMessage }: FormDefinition): PlacedTexts {
  const labels = fields.map(({ key, label }) => [`label of ${key}`, label] as const);
  const helps = fields.map(({ key, help }) => [`help of ${key}`, help] as const);
  return new Map([...labels, ...helps, ['button', submitLabel], ['message', successMessage]]);
}

async function findCurrent(work: Work, reference: string): Promise<StoredForm> {
  const form = await findForm(work, reference);
  await checkVersion(work.call, form, { current: () => presentForm(work, form) });
  return form;
}

async function freeKey({ db, site }: Work, id: string, name: string): Promise<string> {
  const key = foldCase(name);
  if ((await db.form.count({ where: { siteId: site.id, key, id: { not: id } } })) === 0) return key;
  throw Problem.of('name-taken', `There is already a form "${name}".`, { field: 'name' });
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

async function record(
  work: Work,
  verb: string,
  { id, name, key }: StoredForm,
  details: Prisma.InputJsonObject = {},
  formerKey = key,
): Promise<void> {
  await work.audit(`form.${verb}`, id, { name, ...details });
  work.announce({ topics: [...new Set([id, key, formerKey])].map(TOPICS.form) });
}

function toJson(fields: readonly FormField[]): Prisma.InputJsonArray {
  return fields as unknown as Prisma.InputJsonArray;
}
