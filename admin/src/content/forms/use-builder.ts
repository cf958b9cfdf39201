import { notifySaved, type Opened } from '../../changes/drafts/use-opened';
import { useSetState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { type ProblemDocument, problemOf } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { useLeaveGuard } from '../../ui/leave-guard';
import type { Form } from './form-api';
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
  readonly saveDraft: (() => void) | undefined;
  /** The two ways out of a conflict. */
  readonly overwrite: () => void;
  readonly takeTheirs: () => void;
  /** Lets the screen be left without a question. */
  readonly abandon: () => void;
}

const printOf = (draft: FormDraft): string => JSON.stringify(requestOf(draft));

/** A form is live as soon as it is saved, so it is saved only when asked. */
export function useBuilder(opened: Opened<Form>): Builder {
  const { latest, isDraft } = opened;
  const [saved, setSaved] = useState(() => ({ draft: draftOf(latest.resource), etag: latest.etag }));
  const [draft, change] = useSetState(saved.draft);
  const isAbandoned = useRef(false);
  const saving = useMutation({
    mutationFn: ({ sent, etag, asDraft }: { sent: FormDraft; etag: string; asDraft: boolean }) =>
      opened.save(requestOf(sent), etag, asDraft),
    onSuccess({ resource, etag }, { sent, asDraft }) {
      const keys = new Map(sent.fields.map(({ id }, index) => [id, resource.fields[index]?.key]));
      const withKeys = ({ fields }: FormDraft): Pick<FormDraft, 'fields'> => ({
        fields: fields.map((field) => ({ ...field, key: keys.get(field.id) })),
      });
      setSaved({ draft: { ...sent, ...withKeys(sent) }, etag });
      change(withKeys);
      notifySaved(asDraft, 'The form is saved.');
    },
    onError: () => queryClient.invalidateQueries({ queryKey: ['opened'] }),
  });
  const hasChanges = printOf(draft) !== printOf(saved.draft);
  const problem = saving.error === null ? undefined : problemOf(saving.error);
  const saveOver = (etag: string, asDraft: boolean) => () => {
    if (!saving.isPending) saving.mutate({ sent: draft, etag, asDraft });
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
    save: saveOver(saved.etag, isDraft),
    saveDraft: opened.mayStartDraft ? saveOver(saved.etag, true) : undefined,
    overwrite: saveOver(latest.etag, saving.variables?.asDraft === true),
    takeTheirs: () => void opened.reopen(saving.variables?.asDraft),
    abandon: () => void (isAbandoned.current = true),
  };
}
