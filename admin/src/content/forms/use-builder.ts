import { useSetState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { api, type ProblemDocument, problemOf, sendTagged } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { namedVersionOf } from '../../app/api/versions';
import { useLeaveGuard } from '../../ui/leave-guard';
import { notifyDone } from '../../ui/notify';
import type { TaggedForm } from './form-api';
import { draftOf, errorAt, type FieldDraft, type FormDraft, requestOf } from './form-draft';

export interface Builder {
  readonly draft: FormDraft;
  readonly change: (changes: Partial<FormDraft>) => void;
  readonly hasChanges: boolean;
  readonly isSaving: boolean;
  /** Why the last save was refused. */
  readonly problem: ProblemDocument | undefined;
  /** What that says of a field, or of one of its values, wherever it has been moved since. */
  readonly errorOf: (field: FieldDraft, name?: string) => string | undefined;
  readonly save: () => void;
  /** The two ways out of a conflict. */
  readonly overwrite: () => void;
  readonly takeTheirs: () => void;
  /** Lets the screen be left without a question. */
  readonly abandon: () => void;
}

const printOf = (draft: FormDraft): string => JSON.stringify(requestOf(draft));

/** A form is live as soon as it is saved, so it is saved only when asked. `latest` is what the server has now. */
export function useBuilder(latest: TaggedForm): Builder {
  const [saved, setSaved] = useState(() => ({ draft: draftOf(latest.resource), etag: latest.etag }));
  const [draft, change] = useSetState(saved.draft);
  const isAbandoned = useRef(false);
  const saving = useMutation({
    mutationFn: ({ sent, etag }: { sent: FormDraft; etag: string }) =>
      sendTagged(
        api.PATCH('/api/forms/{name}', {
          params: namedVersionOf(latest.resource.id, etag),
          body: requestOf(sent),
        }),
      ),
    onSuccess({ resource, etag }, { sent }) {
      const keys = new Map(sent.fields.map(({ id }, index) => [id, resource.fields[index]?.key]));
      const withKeys = ({ fields }: FormDraft): Pick<FormDraft, 'fields'> => ({
        fields: fields.map((field) => ({ ...field, key: keys.get(field.id) })),
      });
      setSaved({ draft: { ...sent, ...withKeys(sent) }, etag });
      change(withKeys);
      notifyDone('The form is saved.');
    },
    onError: () => queryClient.invalidateQueries({ queryKey: ['form'] }),
  });
  const hasChanges = printOf(draft) !== printOf(saved.draft);
  const problem = saving.error === null ? undefined : problemOf(saving.error);
  const saveOver = (etag: string) => () => {
    if (!saving.isPending) saving.mutate({ sent: draft, etag });
  };
  useLeaveGuard({
    hasUnsaved: () => hasChanges && !isAbandoned.current,
    warning: 'Your changes to this form are not saved, and will be lost.',
  });
  return {
    draft,
    change,
    hasChanges,
    isSaving: saving.isPending,
    problem,
    errorOf({ id }, name) {
      const index = saving.variables?.sent.fields.findIndex((field) => field.id === id) ?? -1;
      return errorAt(problem, name === undefined ? `fields.${index}` : `fields.${index}.${name}`);
    },
    save: saveOver(saved.etag),
    overwrite: saveOver(latest.etag),
    takeTheirs() {
      const theirs = draftOf(latest.resource);
      setSaved({ draft: theirs, etag: latest.etag });
      change(theirs);
      saving.reset();
    },
    abandon: () => void (isAbandoned.current = true),
  };
}
