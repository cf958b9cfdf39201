import type { Tagged } from '../../../app/api/client';
import type { Page, PageSummary } from '../page-api';

/** What a dialog acts on, from the tree or from the editor. */
export interface SubjectProps {
  page: PageSummary;
  /** The version to write to, with nothing left unsaved. */
  current: () => Promise<Tagged<Page>>;
  onClose: () => void;
}
