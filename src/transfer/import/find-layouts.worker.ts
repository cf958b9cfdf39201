/** Finding layouts takes seconds without a pause, which visitors must not wait for. */
import { answerJobs } from '../../platform/threads/job-thread.js';
import { findLayouts, type HtmlPage, isWholeDocument } from './find-layouts/index.js';

answerJobs((pages: readonly HtmlPage[]) => findLayouts(pages.filter(({ html }) => isWholeDocument(html))));
