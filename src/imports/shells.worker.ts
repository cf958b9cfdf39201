/** Finding shells takes seconds without a pause, which visitors must not wait for. */
import { parentPort, workerData } from 'node:worker_threads';
import { findShells, type HtmlPage, isWholeDocument } from '../shells/index.js';

parentPort?.postMessage(findShells((workerData as HtmlPage[]).filter(({ html }) => isWholeDocument(html))));
