import { z } from 'zod';
import { ReleaseStatus } from '../../changes/releases/release.schemas.js';
import { Id, Timestamp } from '../../platform/http/fields.js';
import { listOf } from '../../platform/http/paging.js';
import { SiteChoice } from '../../platform/http/site-choice.js';
import { encodingNamed } from '../../platform/text/decode-text.js';
import { SEVERITIES } from './conversion/report.js';

const flag = (about: string): z.ZodOptional<z.ZodCodec<z.ZodString, z.ZodBoolean>> =>
  z.stringbool().optional().describe(about);

export const StartImport = SiteChoice.extend({
  publish: flag('Makes it live. Otherwise it is saved as drafts, with a release that waits.'),
  dryRun: flag('Does all of it, the publish included, and then undoes it.'),
  strict: flag('Any error refuses the whole import.'),
  wait: flag('Answers when it is done. By default only a strict one does.'),
  overtake: flag('Publishes items even though they hold work that a scheduled release is to publish later.'),
  overwrite: flag('Replaces what people have changed since the last import, and pages that are in the way.'),
  assumePublic: flag('Takes a page for public where it cannot be told, as when its code is only in a DLL.'),
  root: z
    .string()
    .max(1_000)
    .optional()
    .describe('The folder in the archive that "~/" stands for. It is found if absent.'),
  master: z
    .string()
    .max(1_000)
    .optional()
    .describe('A .master file, from the root, for pages whose own cannot be found.'),
  encoding: z
    .string()
    .max(40)
    .refine(
      (label) => encodingNamed(label) !== undefined,
      'Name an encoding such as "windows-1251", "gbk" or "shift_jis"',
    )
    .optional()
    .describe('For files that are not Unicode and declare nothing.'),
  name: z.string().trim().min(1).max(150).optional().describe("What to call it, such as the archive's name."),
});

export const OUTCOMES = ['created', 'updated', 'unchanged', 'kept', 'skipped'] as const;

const ImportProblem = z
  .object({
    code: z.string(),
    severity: z.enum(SEVERITIES).describe('An error kept something from being imported or published.'),
    file: z.string().describe("From the site's root. Empty for the import as a whole."),
    line: z.int().nullable(),
    message: z.string(),
  })
  .meta({ id: 'ImportProblem' });

const ImportedType = z.enum([
  'layout',
  'component',
  'page',
  'asset',
  'file',
  'menu',
  'redirect',
  'string',
  'theme',
]);

const ImportedItem = z
  .object({
    type: ImportedType.extract(['layout', 'component', 'page', 'asset', 'menu']),
    id: Id.nullable().describe('Null for what was skipped, and for what a dry run would create.'),
    name: z.string().describe("A page's is its path."),
    file: z.string(),
    outcome: z
      .enum(OUTCOMES)
      .describe('`kept`: someone has changed it since the last import, and that stays.'),
    heldBack: z.enum(['private', 'error']).optional().describe('Why a page is not published with the rest.'),
    reason: z.string().optional().describe('What kept visitors from a private page, with its file and line.'),
    layout: z.string().optional().describe("A page's layout, or a layout's parent."),
    placeholders: z.array(z.string()).optional(),
    source: z.string().optional().describe('Of a layout that is made of what pages have in common.'),
  })
  .meta({ id: 'ImportedItem' });

const Tally = z.object({ type: ImportedType, outcome: z.enum(OUTCOMES), count: z.int() });

export const ImportSummary = z
  .object({
    id: Id,
    name: z.string(),
    status: z.enum(['running', 'done', 'failed']).describe('A failed import has changed nothing.'),
    progress: z.object({
      step: z.enum(['waiting', 'reading', 'converting', 'storing', 'saving', 'publishing', 'finished']),
      done: z.int(),
      total: z.int().describe('Zero for a step that is not counted.'),
    }),
    dryRun: z.boolean(),
    kind: z.enum(['web-forms', 'html']).nullable(),
    root: z.string().nullable().describe('The folder in the archive that was taken for the site.'),
    release: Id.nullable().describe('Null if nothing changed.'),
    releaseStatus: ReleaseStatus.nullable().describe('Where its release stands today.'),
    published: z.boolean().describe('Its release has gone live, and has not been rolled back.'),
    counts: z.array(Tally),
    problemCounts: z.object({ error: z.int(), warning: z.int(), info: z.int() }),
    createdBy: z.string(),
    createdAt: Timestamp,
  })
  .meta({ id: 'ImportSummary' });

export const Import = ImportSummary.extend({
  problems: z.array(ImportProblem).describe('The gravest first.'),
  items: z.array(ImportedItem),
  masters: z.array(z.string()).describe('The files that `master` may name.'),
  roots: z.array(z.string()).describe('Other folders in the archive that hold a site.'),
}).meta({ id: 'Import' });

export const ImportList = listOf(ImportSummary);

export type StartImport = z.infer<typeof StartImport>;
export type ImportSummary = z.infer<typeof ImportSummary>;
export type Import = z.infer<typeof Import>;
export type ImportedItem = z.infer<typeof ImportedItem>;
export type ImportedType = z.infer<typeof ImportedType>;
export type Outcome = ImportedItem['outcome'];
export type Progress = ImportSummary['progress'];
