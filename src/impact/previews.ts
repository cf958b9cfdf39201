import { Injectable } from '@nestjs/common';
import { readFile } from 'node:fs/promises';
import type { Call } from '../api/call.js';
import { Problem } from '../api/problem.js';
import { NAMED_TYPES } from '../catalog/catalog.js';
import { normaliseHost } from '../catalog/hosts.js';
import { Database } from '../database/database.js';
import { PREVIEW_PARAMETER } from '../delivery/request-target.js';
import { plainPage } from '../delivery/responses.js';
import { findPage } from '../editing/page-store.js';
import type { Work } from '../editing/work.js';
import { Workspace } from '../editing/workspace.js';
import { encodeUrl, escapeHtml, type Region } from '../engine/index.js';
import type { Step } from '../publishing/steps.js';
import { findRelease, stepsOf } from '../publishing/stored-release.js';
import { ADMIN_FOLDER } from '../settings/package.js';
import { answersHost } from '../sites/answers-host.js';
import { DraftRenderer } from './draft-renderer.js';
import type { CreatePreview, Preview, ProblemDocument } from './impact.schemas.js';
import { type PreviewGrant, readGrant, signGrant } from './preview-token.js';
import { draftStep, pageUnder, sceneOf } from './proposal.js';

export interface PreviewAnswer {
  readonly status: number;
  readonly body: Buffer;
}

@Injectable()
export class Previews {
  constructor(
    private readonly workspace: Workspace,
    private readonly database: Database,
    private readonly renderer: DraftRenderer,
  ) {}

  /** The link is the page's own address with a token, so that relative URLs in it resolve as they will live. */
  createLink(call: Call, origin: string, input: CreatePreview): Promise<Preview> {
    return this.workspace.read(call, async (work) => {
      const page = await findPage(work, input.page);
      const release = input.release === undefined ? undefined : (await findRelease(work, input.release)).id;
      const wanted = input.drafts ?? (release === undefined ? [{ type: 'page' as const, id: page.id }] : []);
      const items: [Step['type'], string][] = [];
      for (const { type, id } of wanted === 'all' ? [] : wanted)
        items.push([type, (await draftStep(work, type, id)).id]);

      const expires = Date.now() + input.expiresIn * 1_000;
      const drafts = wanted === 'all' ? wanted : items;
      const token = await signGrant(work.db, {
        site: work.site.key,
        host: normaliseHost(origin.replace(/^\w+:\/\//, '')),
        page: page.id,
        drafts,
        release,
        inspect: input.inspect,
        expires,
      });
      return {
        url: `${origin}${work.basePath}${encodeUrl(page.draft.path)}?${PREVIEW_PARAMETER}=${token}`,
        expiresAt: new Date(expires).toISOString(),
      };
    });
  }

  /** Whoever holds the link is a person with a browser, so every answer is a page. */
  async show(token: string, host = ''): Promise<PreviewAnswer> {
    const grant = await readGrant(this.database.client, token);
    if (grant === undefined || !(await this.#opensOn(grant, normaliseHost(host))))
      return notice(404, 'Not a preview link', 'This link is incomplete, or was not made by this site.');
    if (grant.expires <= Date.now())
      return notice(410, 'This preview has expired', 'Ask whoever sent it for a new link.');

    try {
      const { siteId, scene, page } = await this.workspace.read(callFor(grant), async (work) => {
        const steps = await stepsGranted(work, grant);
        return {
          siteId: work.site.id,
          scene: await sceneOf(work, steps),
          page: await pageUnder(work, steps, grant.page),
        };
      });
      if (page.after === undefined)
        return notice(404, 'Not part of this release', 'The release takes this page off the site.');
      const inspect = grant.inspect === true;
      const { html, error, regions, redirectUrl } = await this.renderer.render(
        siteId,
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

  async #opensOn(grant: PreviewGrant, host: string): Promise<boolean> {
    return host === grant.host || this.workspace.read(callFor(grant), (work) => answersHost(work, host));
  }
}

function callFor({ site }: PreviewGrant): Call {
  return { actor: { label: 'Preview', role: 'viewer' }, siteKey: site };
}

async function stepsGranted(work: Work, { page, drafts, release }: PreviewGrant): Promise<Step[]> {
  const steps: Step[] = release === undefined ? [] : await stepsOf(work, await findRelease(work, release));
  if (drafts !== 'all') {
    for (const [type, id] of drafts) steps.push(await draftStep(work, type, id));
    return steps;
  }
  const catalog = await work.catalog();
  for (const type of NAMED_TYPES) {
    for (const { id, draft } of catalog[`${type}s`]) steps.push({ type, id, revisionId: draft.id });
  }
  return [...steps, await draftStep(work, 'page', page)];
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
