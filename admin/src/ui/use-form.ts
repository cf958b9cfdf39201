import { useSetState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { ChangeEvent } from 'react';
import { type ProblemDocument, problemOf } from '../app/api/client';
import { useOneAtATime } from './use-one-at-a-time';

type TextField<Values> = { [Name in keyof Values]: Values[Name] extends string ? Name : never }[keyof Values];

export interface Submission {
  readonly submit: () => void;
  /** For "Save as draft". */
  readonly submitDraft?: () => void;
  readonly isPending: boolean;
  /** The last refusal, unless it is shown at its field. */
  readonly problem: ProblemDocument | undefined;
}

export interface Form<Values, Result> extends Submission {
  readonly values: Values;
  readonly set: (changes: Partial<Values>) => void;
  readonly result: Result | undefined;
  /** The props of the input for a field. */
  readonly field: (name: TextField<Values> & string) => {
    value: string;
    error: string | undefined;
    errorProps: { role: 'alert' };
    onChange: (event: ChangeEvent<{ value: string }>) => void;
  };
}

/** A form's values and their submission. A refusal that names one of the text values is shown at its input. */
export function useForm<Values extends Record<string, unknown>, Result>(
  initial: Values,
  send: (values: Values, asDraft: boolean) => Promise<Result>,
  onDone?: (result: Result) => unknown,
): Form<Values, Result> {
  const [values, set] = useSetState(initial);
  const mutation = useMutation({
    mutationFn: ({ sent, asDraft }: { sent: Values; asDraft: boolean }) => send(sent, asDraft),
    onSuccess: (result) => void onDone?.(result),
    // Passwords and secrets pass through here.
    gcTime: 0,
  });
  const alone = useOneAtATime();
  const submit = (asDraft: boolean) => () =>
    alone((onSettled) => mutation.mutate({ sent: values, asDraft }, { onSettled }));
  const problem = mutation.error === null ? undefined : problemOf(mutation.error);
  const faulty = typeof initial[problem?.field ?? ''] === 'string' ? problem?.field : undefined;
  return {
    values,
    set,
    result: mutation.data,
    isPending: mutation.isPending,
    problem: faulty === undefined ? problem : undefined,
    submit: submit(false),
    submitDraft: submit(true),
    field: (name) => ({
      value: values[name] as string,
      error:
        name === faulty && values[name] === mutation.variables?.sent[name]
          ? (problem?.errors?.[0]?.message ?? problem?.detail)
          : undefined,
      errorProps: { role: 'alert' },
      onChange: ({ target }) => set({ [name]: target.value } as Partial<Values>),
    }),
  };
}
