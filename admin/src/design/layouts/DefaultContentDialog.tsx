import { Group, SegmentedControl, Skeleton, Text } from '@mantine/core';
import { lazy, type ReactNode, useState } from 'react';
import { CodeEditor } from '../../editors/code/CodeEditor';
import { ActionDialog } from '../../ui/ActionDialog';
import { Deferred } from '../../ui/Deferred';
import { changeLayout } from './layout-draft';
import { bodyOf, findPlaceholder, type Outline } from './outline';
import type { LayoutDialogProps } from './PlaceholderDialogs';
import { asText, withDefault } from './source-edits';

const RichText = lazy(async () => ({ default: (await import('../../editors/rich-text/RichText')).RichText }));

function defaultIn(outline: Outline, name: string | null): string {
  const tag = findPlaceholder(outline, name);
  return tag === undefined ? '' : bodyOf(outline, tag);
}

/** `name` is null for the numbered placeholders, which share one default. */
export function DefaultContentDialog({
  draft,
  outline,
  name,
  onClose,
}: LayoutDialogProps & { name: string | null }): ReactNode {
  const [known, setKnown] = useState(defaultIn(outline, name));
  const [source, setSource] = useState(known);
  const [html, setHtml] = useState(known);
  // Rich text would show tags as text, and has no business in the head or in an attribute.
  const suitsText = findPlaceholder(outline, name)?.inBody === true && !source.includes('{{');
  const [mode, setMode] = useState<'text' | 'code'>(suitsText ? 'text' : 'code');

  const save = (): Promise<void> =>
    changeLayout(draft, (latest) => {
      const current = defaultIn(latest, name);
      setKnown(current);
      if (current !== known)
        throw new Error('Someone else has changed this default meanwhile. Save again to replace theirs.');
      return { source: withDefault(latest, name, source) };
    });

  return (
    <ActionDialog
      title={`Default content of ${name ?? 'the numbered placeholders'}`}
      action="Save"
      holdsWork={source !== known}
      size={720}
      onSubmit={save}
      onClose={onClose}
    >
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm" c="dimmed">
          Shown on every page that puts nothing here.
          {source.includes('{{') && ' It holds template code, so it is edited as code.'}
        </Text>
        <SegmentedControl
          size="xs"
          flex="none"
          aria-label="Edit as"
          value={mode}
          data={[
            { value: 'text', label: 'Rich text', disabled: !suitsText },
            { value: 'code', label: 'Code' },
          ]}
          onChange={(next) => {
            setHtml(source);
            setMode(next);
          }}
        />
      </Group>
      {mode === 'code' ? (
        <CodeEditor
          kind="layout"
          label="Default content"
          value={source}
          onChange={setSource}
          placeholders={draft.resource.placeholders.map((placeholder) => placeholder.name)}
        />
      ) : (
        <Deferred fallback={<Skeleton height={140} />}>
          <RichText
            label="Default content"
            html={html}
            onChange={(typed) => {
              setHtml(typed);
              setSource(asText(typed));
            }}
          />
        </Deferred>
      )}
    </ActionDialog>
  );
}
