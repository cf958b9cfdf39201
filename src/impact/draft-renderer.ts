import { Injectable } from '@nestjs/common';
import { withImportedDrafts } from '../assets/preview-assets.js';
import { compilePageAhead } from '../catalog/compile-ahead.js';
import type { Library } from '../catalog/library.js';
import { definePage } from '../catalog/page-definition.js';
import type { PageRevision } from '../catalog/revisions.js';
import { takeTurn } from '../catalog/turns.js';
import { PageRunner } from '../delivery/page-runner.js';
import { SiteFiles } from '../delivery/site-files.js';
import type { Region } from '../engine/index.js';
import { PreviewFiles } from '../files/preview-files.js';
import { Log } from '../logging/log.js';
import { problemOfRender } from '../pages/render-problem.js';
import type { Rendering } from './impact.schemas.js';
import { forThread } from './proposal.js';
import { type Scene, type Side, withMoves } from './trial-jobs.js';
import { TrialThread } from './trial-thread.js';

export interface DraftRendering extends Rendering {
  readonly regions: readonly Region[];
  /** Where the page's code sends a new visitor. */
  readonly redirectUrl?: string | undefined;
}

/** Renders a page for a person to look at: with its code, its records, and addresses at which drafts of files load. */
@Injectable()
export class DraftRenderer {
  constructor(
    private readonly thread: TrialThread,
    private readonly runner: PageRunner,
    private readonly files: SiteFiles,
    private readonly previewFiles: PreviewFiles,
    private readonly log: Log,
  ) {}

  async render(
    siteId: string,
    scene: Scene<Library>,
    side: Side,
    stored: PageRevision,
    inspect = false,
  ): Promise<DraftRendering> {
    const page = side === 'after' ? withMoves(scene, stored) : stored;
    // The thread has no code and no records, but it shows that the markup is within its budget before this one runs it.
    const trial = await this.thread.run('preview', forThread(scene), { page, side, inspect });
    const whole = trial.isPartial ? await this.#rehearse(siteId, scene, side, page, inspect) : trial;
    if (whole.html === null) return whole;
    const withFiles = await this.previewFiles.link(whole.html, siteId, page.path, scene[side]);
    const html = withImportedDrafts(withFiles, scene[side], scene.before);
    return { ...whole, html: this.files.forPreview(html, siteId) };
  }

  async #rehearse(
    siteId: string,
    scene: Scene<Library>,
    side: Side,
    page: PageRevision,
    inspect: boolean,
  ): Promise<DraftRendering> {
    const { site, now, [side]: library } = scene;
    const regions: Region[] = [];
    await compilePageAhead(library, page);
    await takeTurn();
    try {
      const environment = { site, library, now, regions: inspect ? regions : undefined };
      const { html, redirectUrl } = await this.runner.rehearse(
        definePage(page, library),
        siteId,
        environment,
      );
      return { html, error: null, regions, redirectUrl };
    } catch (error) {
      return { html: null, error: problemOfRender(error, page.path, this.log).toDocument(), regions };
    }
  }
}
