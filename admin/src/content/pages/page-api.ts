import { api, type Schemas, sendTagged, type Tagged } from '../../app/api/client';

export type Page = Schemas['Page'];
export type PageSummary = Schemas['PageSummary'];

export function readPage(id: string): Promise<Tagged<Page>> {
  return sendTagged(api.GET('/api/pages/{id}', { params: { path: { id } } }));
}
