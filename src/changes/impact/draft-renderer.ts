import { Injectable } from '@nestjs/common';
import { problemOfRender } from '../../content/pages/render-problem.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { definePage } from '../../core/pages/page-definition.js';
import type { Step } from '../../core/publishing/steps.js';
import { compilePageAhead } from '../../core/templates/compile-ahead.js';
import type { Library } from '../../core/templates/library.js';
import { RecordReading, RecordStore } from '../../delivery/memory/record-store.js';
import { PageRunner } from '../../delivery/rendering/page-runner.js';
import type { Region } from '../../engine/index.js';
import { Log } from '../../platform/logging/log.js';
import { takeTurn } from '../../platform/threads/turns.js';
import type { LinkId } from '../previews/link-store.js';
import { PageReach } from '../previews/page-reach.js';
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
    private readonly records: RecordStore,
    private readonly reach: PageReach,
    private readonly log: Log,
  ) {}

  /** Those addresses are the link's, and end with it. */
  async render(
    link: LinkId,
    scene: Scene<Library>,
    side: Side,
    stored: PageRevision,
    inspect = false,
  ): Promise<DraftRendering> {
    const page = side === 'after' ? withMoves(scene, stored) : stored;
    // The thread has no code and no records, but it shows that the markup is within its budget before this one runs it.
    const trial = await this.thread.run('preview', forThread(scene), { page, side, inspect });
    const whole = trial.isPartial ? await this.#rehearse(link.siteId, scene, side, page, inspect) : trial;
    if (whole.html === null) return whole;
    return {
      ...whole,
      html: await this.reach.open(link, whole.html, page.path, scene[side], stepsOn(scene, side)),
    };
  }

  async #rehearse(
    siteId: string,
    scene: Scene<Library>,
    side: Side,
    page: PageRevision,
    inspect: boolean,
  ): Promise<DraftRendering> {
    const { now, [side]: library, sites } = scene;
    const records = new RecordReading(this.records.withDrafts(stepsOn(scene, side)), siteId);
    const regions: Region[] = [];
    await compilePageAhead(library, page);
    await takeTurn();
    try {
      const environment = {
        site: sites[side],
        library,
        now,
        records,
        regions: inspect ? regions : undefined,
      };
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

function stepsOn({ dataSteps }: Scene<Library>, side: Side): readonly Step[] {
  return side === 'after' ? dataSteps : [];
}
