import { queryOptions } from '@tanstack/react-query';
import { api, type Schemas, send, type Tagged } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';

export type Form = Schemas['Form'];
export type TaggedForm = Tagged<Form>;
export type Submission = Schemas['FormSubmission'];

/** A site has fewer forms than fit in one answer. */
export const formsQuery = queryOptions({
  queryKey: ['forms'],
  queryFn: () => send(api.GET('/api/forms', { params: { query: { limit: 1000 } } })),
});

/** For a label. It is empty until the list has been read. */
export function knownFormName(id: string): string {
  return queryClient.getQueryData(formsQuery.queryKey)?.items.find((form) => form.id === id)?.name ?? '';
}
