/** Finding shells takes seconds without a pause, which visitors must not wait for. */
import { answerJobs } from '../../platform/threads/job-thread.js';
import { findShells, type HtmlPage, isWholeDocument } from './find-layouts/index.js';

answerJobs((pages: readonly HtmlPage[]) => findShells(pages.filter(({ html }) => isWholeDocument(html))));
