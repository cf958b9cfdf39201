import { readFile } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { findPage } from '../../core/pages/page-store.js';
import type { Step } from '../../core/publishing/steps.js';
import { findRelease, stepsOf } from '../../core/publishing/stored-release.js';
import { normaliseHost } from '../../core/site/hosts.js';
import { DEFAULT_SITE_KEY } from '../../core/site/site.js';
import { NAMED_TYPES } from '../../core/templates/design.js';
import type { Work } from '../../core/work/work.js';
import { Workspace } from '../../core/work/workspace.js';
import { PREVIEW_PARAMETER } from '../../delivery/http/request-target.js';
import { plainPage } from '../../delivery/http/responses.js';
import { encodeUrl, escapeHtml, type Region } from '../../engine/index.js';
import { Database } from '../../platform/database/database.js';
import type { Call } from '../../platform/http/call.js';
import { isId } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { ADMIN_FOLDER } from '../../platform/settings/package.js';
import { LinkSecrets } from '../previews/link-secrets.js';
import {
  endFrame,
  insertLink,
  type Link,
  PREVIEW_LIMITS,
  type View,
  workingLinks,
} from '../previews/link-store.js';
import { revokeLink, shareLink } from '../previews/shared-links.js';
import { DraftRenderer } from './draft-renderer.js';
import type { CreatePreview, Preview, ProblemDocument } from './impact.schemas.js';
import { draftStep, pageUnder, sceneOf } from './proposal.js';

interface PreviewAnswer {
  readonly status: number;
  readonly body: Buffer;
}

const NOT_A_LINK = notice(
  404,
  'Not a preview link',
  'This link is incomplete or too old, or was not made by this site.',
);

@Injectable()
export class Previews {
  constructor(
    private readonly workspace: Workspace,
    private readonly database: Database,
    private readonly renderer: DraftRenderer,
    private readonly secrets: LinkSecrets,
  ) {}

  /** The link is the page's own address with a token, so that relative URLs in it resolve as they will live. */
  async createLink(call: Call, origin: string, input: CreatePreview): Promise<Preview> {
    if (input.inspect !== true || call.actor.signInId === undefined)
      return this.workspace.write(call, async (work) => {
        const { page, view, address } = await subjectOf(work, origin, input);
        return this.#present(await shareLink(work, page, view, input.expiresIn), address);
      });
    // The admin makes a frame at each save, so that does not wait for the site's turn to write.
    const { siteId, page, view, address } = await this.workspace.read(call, (work) =>
      subjectOf(work, origin, input),
    );
    const seconds = Math.min(input.expiresIn, PREVIEW_LIMITS.frameSeconds);
    const frame = { siteId, purpose: 'frame', pageId: page.id, view, seconds } as const;
    return this.#present(await insertLink(this.database.client, call.actor, frame), address);
  }

  #present(link: Link, address: string): Preview {
    const url = `${address}?${PREVIEW_PARAMETER}=${this.secrets.secretOf(link, 'page')}`;
    return { id: link.id, url, expiresAt: link.expiresAt.toISOString() };
  }

  async revoke(call: Call, id: string): Promise<void> {
    if (isId(id) && (await endFrame(this.database.client, call.actor, id))) return;
    await this.workspace.write(call, (work) => revokeLink(work, id));
  }

  /** Whoever holds the link is a person with a browser, so every answer is a page. */
  async show(token: string, host = ''): Promise<PreviewAnswer> {
    const named = this.secrets.linkIn(token, 'page');
    if (named === undefined) return NOT_A_LINK;
    const link = await this.database.client.previewLink.findFirst({
      where: { ...workingLinks(named.siteId), id: named.id },
      select: { pageId: true, view: true, site: { select: { key: true } } },
    });
    if (link === null)
      return notice(
        410,
        'This preview has ended',
        'It has expired, or was revoked. Ask whoever sent it for a new link.',
      );
    const [view, pageId] = [link.view as View, link.pageId ?? ''];
    const call: Call = { actor: { label: 'Preview', role: 'viewer' }, siteKey: link.site.key };
    if (!(await this.#opensOn(call, view, normaliseHost(host)))) return NOT_A_LINK;

    try {
      const { scene, page } = await this.workspace.read(call, async (work) => {
        const steps = await stepsShown(work, pageId, view);
        return { scene: await sceneOf(work, steps), page: await pageUnder(work, steps, pageId) };
      });
      if (page.after === undefined)
        return notice(404, 'Not part of this release', 'The release takes this page off the site.');
      const inspect = view.inspect === true;
      const { html, error, regions, redirectUrl } = await this.renderer.render(
        named,
        scene,
        'after',
        page.after,
        inspect,
      );
      if (error !== null) return failure(error);
      if (redirectUrl !== undefined)
        return notice(200, 'This page redirects', `Its code sends a new visitor to ${redirectUrl}.`);
      return {
        status: 200,
        body: Buffer.from((html ?? '') + (inspect ? await inspectorScript(regions) : '')),
      };
    } catch (error) {
      if (Problem.from(error)?.status !== 404) throw error;
      return notice(404, 'This preview is gone', 'The page, or a draft that it showed, has been deleted.');
    }
  }

  async #opensOn(call: Call, view: View, host: string): Promise<boolean> {
    return host === view.host || this.workspace.read(call, (work) => answersHost(work, host));
  }
}

/** What a new link is to show, and the address of its page. */
async function subjectOf(
  work: Work,
  origin: string,
  input: CreatePreview,
): Promise<{ siteId: string; page: { id: string; path: string }; view: View; address: string }> {
  const { id, draft } = await findPage(work, input.page);
  const release = input.release === undefined ? undefined : (await findRelease(work, input.release)).id;
  const wanted = input.drafts ?? (release === undefined ? [{ type: 'page' as const, id }] : []);
  const items: [string, string][] = [];
  for (const item of wanted === 'all' ? [] : wanted)
    items.push([item.type, (await draftStep(work, item.type, item.id)).id]);
  const host = normaliseHost(origin.replace(/^\w+:\/\//, ''));
  return {
    siteId: work.site.id,
    page: { id, path: draft.path },
    view: { host, drafts: wanted === 'all' ? wanted : items, release, inspect: input.inspect },
    address: origin + work.basePath + encodeUrl(draft.path),
  };
}

async function stepsShown(work: Work, page: string, { drafts, release }: View): Promise<Step[]> {
  const steps: Step[] = release === undefined ? [] : await stepsOf(work, await findRelease(work, release));
  if (drafts !== 'all') {
    for (const [type, id] of drafts) steps.push(await draftStep(work, type, id));
    return steps;
  }
  const design = await work.design();
  for (const type of NAMED_TYPES) {
    for (const { id, draft } of design[`${type}s`]) steps.push({ type, id, revisionId: draft.id });
  }
  const waiting = await work.db.$queryRaw<Step[]>`
    SELECT type, id, draft_revision_id AS "revisionId" FROM items
    WHERE site_id = ${work.site.id}::uuid AND deleted_at IS NULL AND draft_revision_id IS DISTINCT FROM published_revision_id`;
  return [...steps, ...waiting, await draftStep(work, 'page', page)];
}

/** Goes after the end of the document, where a browser still runs it and no layout can be in its way. */
async function inspectorScript(regions: readonly Region[]): Promise<string> {
  const script = await readFile(new URL('inspector.js', ADMIN_FOLDER), 'utf8');
  return `<script data-regions="${escapeHtml(JSON.stringify(regions))}">${script}</script>`;
}

function notice(status: number, title: string, text: string): PreviewAnswer {
  return { status, body: plainPage(title, `<p>${escapeHtml(text)}</p>`) };
}

function failure({ detail, excerpt }: ProblemDocument): PreviewAnswer {
  const place = typeof excerpt === 'string' && excerpt !== '' ? `<pre>${escapeHtml(excerpt)}</pre>` : '';
  return {
    status: 422,
    body: plainPage('This draft cannot be shown', `<p>${escapeHtml(String(detail))}</p>${place}`),
  };
}

/** Whether visitors to this normalised host get the site that `work` is on. */
async function answersHost({ db, site }: Work, host: string): Promise<boolean> {
  if (site.hosts.includes(host)) return true;
  return site.key === DEFAULT_SITE_KEY && (await db.siteHost.count({ where: { host } })) === 0;
}
