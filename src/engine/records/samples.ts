import { LISTING, MENU, PAGE_AT, type PageSummary, SEARCH, TREE } from '../site/records.js';
import type { RecordKind, RecordReader } from './records.js';

const PAGE: PageSummary = {
  id: '',
  path: '/sample',
  title: 'Sample',
  menuTitle: 'Sample',
  description: 'A sample page.',
  locale: '',
  date: '2030-01-31T09:00:00.000Z',
  image: null,
  fields: {},
};
const LINK = { label: 'Sample', url: '/sample' };

const SAMPLES = new Map<RecordKind<unknown>, unknown>([
  [PAGE_AT, PAGE],
  [TREE, [{ ...PAGE, children: [{ ...PAGE, children: [] }] }]],
  [LISTING, { items: [PAGE], total: 1 }],
  [SEARCH, { items: [{ ...PAGE, snippet: ['A ', 'sample', ' page.'] }], total: 1 }],
  [MENU, [{ ...LINK, children: [LINK] }]],
]);

/** For renders that only check markup. Every menu and listing has an item, so that the markup for one is checked too. */
export const SAMPLE_RECORDS: RecordReader = {
  read: <Value>(kind: RecordKind<Value>) => SAMPLES.get(kind) as Value | undefined,
  loadMissing: () => undefined,
};
