import { Input, NativeSelect, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { CodeEditor } from '../../editors/code/CodeEditor';
import { ActionDialog } from '../../ui/ActionDialog';
import { changeLayout } from './layout-draft';
import { isSameName } from './outline';
import { ParentSelect, TargetSelect, useParentPlaceholders } from './ParentSelect';
import type { LayoutDialogProps } from './PlaceholderDialogs';
import { contentsOf, nested, refilled, unnested } from './reparent';

const EXPLANATIONS = {
  nest: 'Only a root layout is a whole document. What is in this one’s <body> becomes content for the parent, and the rest goes, the <head> and its placeholders included.',
  unnest: 'A root layout is a whole document, so its content blocks are put into a plain one.',
  refill: 'Content can fill only a placeholder that the parent has. Say where each of the others goes.',
  fits: 'The source fits this parent as it is.',
};

/** Moves a layout under another parent, and shows the source that this takes before it is saved. */
export function ParentDialog({ draft, outline, onClose }: LayoutDialogProps): ReactNode {
  const { name, parent: present } = draft.resource;
  const [parent, setParent] = useState(present);
  const [chosenTarget, setTarget] = useState<string>();
  /** By content block. An empty target drops the block. */
  const [targets, setTargets] = useState<ReadonlyMap<string, string>>(new Map());
  const [retouched, setRetouched] = useState<{ proposal: string; source: string }>();
  const offered = useParentPlaceholders(parent);
  const { all = [], inBody = [] } = offered ?? {};
  const target = inBody.find((one) => one === chosenTarget) ?? inBody[0];
  const strays = contentsOf(outline)
    .map((content) => content.name ?? '')
    .filter((filled) => !all.some((one) => isSameName(one, filled)));
  const targetOf = (filled: string): string =>
    strays.includes(filled) ? (targets.get(filled) ?? target ?? '') : filled;

  let change: keyof typeof EXPLANATIONS | undefined;
  let proposal = outline.source;
  if (parent === null) {
    if (present !== null) [change, proposal] = ['unnest', unnested(outline)];
  } else if (offered !== undefined) {
    if (present === null) [change, proposal] = ['nest', nested(outline, target ?? '')];
    else if (strays.length > 0)
      [change, proposal] = ['refill', refilled(outline, (filled) => targetOf(filled) || null)];
    else if (parent !== present) change = 'fits';
  }
  const source = retouched?.proposal === proposal ? retouched.source : proposal;

  const save = (): Promise<void> =>
    changeLayout(draft, (latest) => {
      if (latest.source !== outline.source)
        throw new Error(
          'Someone else has changed the source meanwhile. Open this again to start from theirs.',
        );
      return { parent, source };
    });

  return (
    <ActionDialog
      title={`Parent of ${name}`}
      action="Change the parent"
      holdsWork={source !== proposal}
      size={720}
      disabled={change === undefined || (change === 'nest' && target === undefined)}
      onSubmit={save}
      onClose={onClose}
    >
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <ParentSelect
          child={name}
          value={parent}
          onChange={(next) => {
            setParent(next);
            setTargets(new Map());
          }}
        />
        {change === 'nest' && <TargetSelect names={inBody} value={target} onChange={setTarget} />}
      </SimpleGrid>
      <Text size="sm" role="status">
        {change === undefined ? 'Pages stay as they are until you publish.' : EXPLANATIONS[change]}
      </Text>
      {change === 'refill' && (
        <SimpleGrid cols={{ base: 1, xs: 2 }}>
          {strays.map((filled) => (
            <NativeSelect
              key={filled}
              label={`The content for ${filled} goes to`}
              data={[...all, { value: '', label: 'Nowhere: remove it' }]}
              value={targetOf(filled)}
              onChange={(event) => setTargets(new Map(targets).set(filled, event.target.value))}
            />
          ))}
        </SimpleGrid>
      )}
      {change !== undefined && change !== 'fits' && (
        <Input.Wrapper label="The source becomes" labelElement="div">
          <CodeEditor
            kind="layout"
            label="New source"
            value={source}
            onChange={(typed) => setRetouched({ proposal, source: typed })}
            parentPlaceholders={all}
          />
        </Input.Wrapper>
      )}
    </ActionDialog>
  );
}
