import { Input, NativeSelect, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { layoutsQuery } from '../../app/api/queries';
import { ActionDialog } from '../../ui/ActionDialog';
import { NameInput } from '../../ui/NameInput';
import { notifyDone } from '../../ui/notify';
import { CountStepper } from './CountStepper';
import { changeLayout, type LayoutDraft, renamePlaceholder } from './layout-draft';
import { isSameName, type Outline } from './outline';
import { NUMBERED, placesIn } from './source-edits';

export interface LayoutDialogProps {
  draft: LayoutDraft;
  /** As it was when the dialog opened. */
  outline: Outline;
  onClose: () => void;
}

const PLACEHOLDER_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u;

export function RenamePlaceholderDialog({
  draft,
  name,
  onClose,
}: Omit<LayoutDialogProps, 'outline'> & { name: string }): ReactNode {
  const [to, setTo] = useState(name);
  async function rename(): Promise<void> {
    await renamePlaceholder(draft, name, to.trim());
    notifyDone(`“${name}” is now “${to.trim()}” everywhere.`);
  }
  return (
    <ActionDialog
      title={`Rename ${name}`}
      action="Rename"
      disabled={to.trim() === name}
      onSubmit={rename}
      onClose={onClose}
    >
      <NameInput value={to} onChange={setTo} />
      <Text size="sm" c="dimmed">
        This takes effect at once, here and in child layouts, live and draft. Pages keep their content and
        look the same.
      </Text>
    </ActionDialog>
  );
}

export function AddPlaceholderDialog({ draft, outline, onClose }: LayoutDialogProps): ReactNode {
  const [typed, setTyped] = useState('');
  const { field, insert } = usePlace(draft, outline);
  const name = typed.trim();
  let error: string | undefined;
  if (name !== '' && !PLACEHOLDER_NAME.test(name))
    error = 'Use letters, digits, "_", "-" and ".", with no spaces.';
  if (draft.resource.placeholders.some((one) => isSameName(one.name, name)))
    error = 'This layout has one of that name.';
  return (
    <ActionDialog
      title="Add a placeholder"
      action="Add"
      disabled={error !== undefined}
      onSubmit={() =>
        changeLayout(draft, (latest) => ({ source: insert(latest, `{{placeholder "${name}"}}`) }))
      }
      onClose={onClose}
    >
      <NameInput
        value={typed}
        onChange={setTyped}
        description="Editors see this name on the page."
        error={error}
      />
      {field}
    </ActionDialog>
  );
}

export function AddNumberedDialog({ draft, outline, onClose }: LayoutDialogProps): ReactNode {
  const [placeholderCount, setCount] = useState(3);
  const { field, insert } = usePlace(draft, outline);
  return (
    <ActionDialog
      title="Add numbered placeholders"
      action="Add"
      onSubmit={() =>
        changeLayout(draft, (latest) => ({ source: insert(latest, NUMBERED), placeholderCount }))
      }
      onClose={onClose}
    >
      {field}
      <Input.Wrapper label="How many" labelElement="div">
        <CountStepper value={placeholderCount} onChange={setCount} />
      </Input.Wrapper>
    </ActionDialog>
  );
}

/** A field for choosing a place in the source, and a way to put markup there in the source's latest version. */
function usePlace(
  { resource }: LayoutDraft,
  outline: Outline,
): { field: ReactNode; insert: (latest: Outline, markup: string) => string } {
  const parent = useQuery(layoutsQuery).data?.find(({ name }) => name === resource.parent);
  const parentNames =
    resource.parent === null ? undefined : (parent?.placeholders.map(({ name }) => name) ?? []);
  const labels = placesIn(outline, parentNames).map(({ label }) => label);
  const [chosen = labels[0], setChosen] = useState<string>();
  return {
    field: (
      <NativeSelect
        label="Where"
        data={labels}
        value={chosen}
        onChange={({ target }) => setChosen(target.value)}
      />
    ),
    insert(latest, markup) {
      const place = placesIn(latest, parentNames).find(({ label }) => label === chosen);
      if (place === undefined) throw new Error('The source has no such place. Choose another.');
      return place.insert(markup);
    },
  };
}
