import { type Opened, useOpened } from '../../changes/drafts/use-opened';
import { Fragment, type ReactNode } from 'react';
import { useParams } from 'react-router';
import { UnloadedScreen } from '../../ui/UnloadedScreen';
import type { Form, TaggedForm } from './form-api';

/** Reads the form that the address names. */
export function FormLoader({
  children,
}: {
  children: (form: TaggedForm, opened: Opened<Form>) => ReactNode;
}): ReactNode {
  const { id = '' } = useParams();
  const query = useOpened<Form>({ type: 'form', id });
  const opened = query.data;
  if (opened !== undefined) return <Fragment key={opened.key}>{children(opened.latest, opened)}</Fragment>;
  return <UnloadedScreen noun="form" query={query} />;
}
