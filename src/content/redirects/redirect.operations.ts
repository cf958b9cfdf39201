import { type PagePath, pathKeyOf } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import { parseFrom, parseTo, type Target } from './addresses.js';
import { announceAddresses, storeRedirects } from './redirect-store.js';
import type { CreateRedirect, Redirect, UpdateRedirect } from './redirect.schemas.js';
import { readRedirect, redirectFrom } from './redirect.views.js';

/** A redirect has no draft: a change is live at once. */
export async function createRedirect(work: Work, input: CreateRedirect): Promise<Redirect> {
  const from = parseFrom(work, input.from);
  await checkFree(work, from);
  await storeRedirects(work, [{ from, target: parseTo(work, input.to), permanent: input.permanent ?? true }]);
  return audited(work, 'create', await readRedirect(work, (await redirectFrom(work, from.key))?.id ?? ''));
}

export async function updateRedirect(work: Work, id: string, input: UpdateRedirect): Promise<Redirect> {
  const current = await redirectToChange(work, id);
  const { to = current.to, permanent = current.permanent } = input;
  const oldKey = pathKeyOf(current.from);
  const from = input.from === undefined ? { path: current.from, key: oldKey } : parseFrom(work, input.from);
  if (from.key !== oldKey) {
    await checkFree(work, from);
    await work.db.redirect.updateMany({
      where: { id },
      data: { fromKey: from.key, fromPath: from.path, automatic: false, version: { increment: 1 } },
    });
    announceAddresses(work, [oldKey, from.key]);
  }
  const target: Target =
    to === current.to && current.page !== null
      ? { pageId: current.page, url: null, urlKey: null }
      : parseTo(work, to);
  await storeRedirects(work, [{ from, target, permanent }]);
  return audited(work, 'update', await readRedirect(work, id));
}

export async function deleteRedirect(work: Work, id: string): Promise<void> {
  const redirect = await redirectToChange(work, id);
  await work.db.redirect.deleteMany({ where: { id } });
  announceAddresses(work, [pathKeyOf(redirect.from)]);
  await audited(work, 'delete', redirect);
}

async function redirectToChange(work: Work, id: string): Promise<Redirect> {
  const redirect = await readRedirect(work, id);
  await checkVersion(work.call, redirect, { current: () => redirect });
  return redirect;
}

async function checkFree(work: Work, { key }: PagePath): Promise<void> {
  const holder = await redirectFrom(work, key);
  if (holder === undefined) return;
  throw Problem.of(
    'path-taken',
    `"${holder.from}" already redirects to "${holder.to}". Change that redirect instead.`,
    {
      field: 'from',
      redirectId: holder.id,
    },
  );
}

async function audited(work: Work, verb: string, redirect: Redirect): Promise<Redirect> {
  await work.audit(`redirect.${verb}`, redirect.id, { name: redirect.from, to: redirect.to });
  return redirect;
}
