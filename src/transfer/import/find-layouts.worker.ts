/** Finding layouts takes seconds without a pause, which visitors must not wait for. */
import { answerJobs } from '../../platform/threads/job-thread.js';
import { isWholeDocument } from './find-layouts/check.js';
import { findLayouts } from './find-layouts/find-layouts.js';
import type { HtmlPage } from './find-layouts/types.js';

answerJobs((pages: readonly HtmlPage[]) => findLayouts(pages.filter(({ html }) => isWholeDocument(html))));
