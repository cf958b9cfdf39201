/** Finding layouts takes seconds without a pause, which visitors must not wait for. */
import { answerJobs } from '../../../platform/threads/job-thread.js';
import { findLayouts, isWholeDocument } from './find-layouts.js';
import type { HtmlPage } from './spans.js';

answerJobs((pages: readonly HtmlPage[]) => findLayouts(pages.filter(({ html }) => isWholeDocument(html))));
