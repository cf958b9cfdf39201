/** Finding shells takes seconds without a pause, which visitors must not wait for. */
import { answerJobs } from '../catalog/job-thread.js';
import { findShells, type HtmlPage, isWholeDocument } from '../shells/index.js';

answerJobs((pages: readonly HtmlPage[]) => findShells(pages.filter(({ html }) => isWholeDocument(html))));
