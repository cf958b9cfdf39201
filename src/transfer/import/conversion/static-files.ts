import { posix } from 'node:path';
import { EMBEDDED, findServerSource, isSitesOwn, servingOf } from '../../../core/site/file-kinds.js';
import { foldCase } from '../../../engine/index.js';
import type { SourceFile } from '../reading/source-folder.js';
import { IMPORT_LIMITS } from './limits.js';
import { findMembersFiles } from './members-files.js';
import type { NamedFiles } from './named-files.js';
import type { Conversion, PlannedTemplate, SitePlan } from './plan.js';
import { lineFinder } from './report.js';

const LARGEST_ASSET_BYTES = 2_000_000;
/** Visitors could call these, and now cannot. */
const ENDPOINTS = /\.(?:ashx|asmx|svc|asp|php|cshtml|vbhtml)$/i;

export interface PlannedFile {
  readonly file: SourceFile;
  readonly isPrivate: boolean;
  /** Why it is private. */
  readonly reason?: string | undefined;
  /** For a stylesheet that designers can edit. */
  readonly asset?: PlannedTemplate;
}

/** The files to serve at the paths that they had. */
export async function planFiles(
  conversion: Conversion,
  plan: SitePlan,
  named: NamedFiles,
): Promise<PlannedFile[]> {
  const planned: PlannedFile[] = [];
  const ofMembers = await findMembersFiles(conversion, plan);
  let assets = 0;
  for (const file of conversion.folder.files) {
    const { path } = file;
    if (plan.texts.has(path) || !(await isServed(conversion, file, named))) continue;
    // What a public page shows is public, as it was on IIS 6, which guarded pages only.
    const isDenied = !(named.files.get(file) === true && EMBEDDED.test(path)) && plan.isPrivate(path);
    const user = ofMembers.get(file);
    const use = user && `Only what visitors had to sign in for uses it, such as in ${user}.`;
    const reason = isDenied ? 'Visitors had to sign in for it.' : use;
    const isPrivate = reason !== undefined;
    const source = named.stylesheets.get(file)?.replace(/^@charset\s*["'][^"']*["'];/i, '@charset "UTF-8";');
    const isEditable = source !== undefined && !isPrivate && Buffer.byteLength(source) <= LARGEST_ASSET_BYTES;
    if (isEditable && assets++ < IMPORT_LIMITS.editableStylesheets) {
      const key = foldCase(path);
      planned.push({
        file,
        isPrivate,
        asset: { key, file: path, name: conversion.nameFor('asset', key, path), source },
      });
    } else planned.push({ file, isPrivate, reason });
  }
  return planned;
}

async function isServed(
  { report, reader }: Conversion,
  file: SourceFile,
  named: NamedFiles,
): Promise<boolean> {
  const { path } = file;
  const serving = servingOf(path);
  const isNamed = named.files.has(file) || named.mentioned.has(foldCase(posix.basename(path)));
  const isQuiet = !isSitesOwn(file);
  if (ENDPOINTS.test(path) && !isQuiet)
    report.warn(
      'server-code',
      { file: path },
      'This is a program, and is not imported. If something calls it, write a route for it.',
    );
  if (serving === 'if-named' && !isNamed && !isQuiet && !/\.(?:map|less)$/i.test(path))
    report.inform(
      'left-out',
      { file: path },
      'No page names it, and it may be private data. To serve it, add it under Files.',
    );
  if (serving === 'never' || (serving === 'if-named' && !isNamed)) return false;
  if (!/\.x?html?$/i.test(path) || file.size > IMPORT_LIMITS.textBytes) return true;

  const text = await reader.read(file);
  const at = findServerSource(text ?? '');
  if (at >= 0) {
    const message =
      'It holds server code, so it is not served. Take the code out, or give the file the ending .aspx.';
    report.warn('server-code', { file: path, line: lineFinder(text ?? '')(at) }, message);
  }
  return text !== undefined && at < 0;
}
