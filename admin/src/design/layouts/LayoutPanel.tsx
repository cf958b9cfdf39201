import { addressOf } from '../../app/kinds';
import { Anchor, Button, Text } from '@mantine/core';
import { IconArrowsExchange, IconBlockquote, IconPlus } from '@tabler/icons-react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type CSSProperties, type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { layoutsQuery } from '../../app/api/queries';
import type { Position } from '../../editors/code/CodeEditor';
import { Loaded } from '../../ui/Loaded';
import { notifyFailure } from '../../ui/notify';
import { levelColour } from '../../ui/theme';
import { PropertiesSection } from '../components/PropertiesSection';
import { renamerOf } from '../components/property-renames';
import { IconButton, PanelSection } from '../studio/PanelSection';
import { saved } from '../studio/templates';
import { CountStepper } from './CountStepper';
import { DefaultContentDialog } from './DefaultContentDialog';
import type { Layout, LayoutDraft } from './layout-draft';
import { type Outline, readOutline } from './outline';
import { ParentDialog } from './ParentDialog';
import { AddNumberedDialog, AddPlaceholderDialog, RenamePlaceholderDialog } from './PlaceholderDialogs';
import { PlaceholderList } from './PlaceholderList';
import classes from './layouts.module.css';

type Task =
  | { kind: 'parent' | 'add' | 'add-numbered' }
  | { kind: 'rename'; name: string }
  | { kind: 'default'; name: string | null };

/** What can be done to a layout without writing code. */
export function LayoutPanel({
  draft,
  onJump,
}: {
  draft: LayoutDraft;
  onJump: (position: Position) => void;
}): ReactNode {
  const { id, revision, placeholderCount } = draft.resource;
  const outline = useQuery({
    queryKey: ['outline', id, revision],
    queryFn: () => readOutline(id),
    placeholderData: keepPreviousData,
  });
  const [task, setTask] = useState<Task & { outline: Outline }>();
  const begin = (next: Task): void =>
    void saved(draft)
      .then(() => readOutline(id))
      .then((latest) => setTask({ ...next, outline: latest }), notifyFailure);
  const dialog = { draft, onClose: () => setTask(undefined) };
  const hasNumbered = outline.data?.tags.some(({ helper }) => helper === 'placeholders');

  return (
    <>
      <PanelSection
        title="Inheritance"
        action={
          <IconButton
            label="Change the parent"
            icon={IconArrowsExchange}
            onClick={() => begin({ kind: 'parent' })}
          />
        }
      >
        <Chain layout={draft.resource} />
      </PanelSection>

      <PanelSection
        title="Placeholders"
        action={
          <IconButton label="Add a placeholder" icon={IconPlus} onClick={() => begin({ kind: 'add' })} />
        }
      >
        <Loaded query={outline}>
          {(known) => (
            <PlaceholderList outline={known} onJump={onJump} onEdit={(kind, name) => begin({ kind, name })} />
          )}
        </Loaded>
      </PanelSection>

      <PanelSection
        title="Numbered placeholders"
        action={
          hasNumbered === true && (
            <IconButton
              label="Default content of the numbered placeholders"
              icon={IconBlockquote}
              onClick={() => begin({ kind: 'default', name: null })}
            />
          )
        }
      >
        {(hasNumbered === true || placeholderCount > 0) && (
          <>
            <CountStepper
              value={draft.fields.placeholderCount}
              onChange={(count) => draft.edit({ placeholderCount: count })}
            />
            <Text size="xs" c="dimmed">
              {describeNumbered(draft.fields.placeholderCount)}
              {hasNumbered === false && ', each placed by its name in the source'}
            </Text>
          </>
        )}
        {hasNumbered === false && placeholderCount === 0 && (
          <>
            <Text size="xs" c="dimmed">
              Columns or tiles whose number you can step up and down. The source has no place for them yet.
            </Text>
            <Button variant="default" size="xs" onClick={() => begin({ kind: 'add-numbered' })}>
              Add them…
            </Button>
          </>
        )}
      </PanelSection>

      <PropertiesSection
        noun="field"
        renamer={renamerOf(draft)}
        properties={draft.fields.fields}
        onChange={(fields) => draft.edit({ fields })}
      />

      {task?.kind === 'parent' && <ParentDialog {...dialog} outline={task.outline} />}
      {task?.kind === 'add' && <AddPlaceholderDialog {...dialog} outline={task.outline} />}
      {task?.kind === 'add-numbered' && <AddNumberedDialog {...dialog} outline={task.outline} />}
      {task?.kind === 'rename' && <RenamePlaceholderDialog {...dialog} name={task.name} />}
      {task?.kind === 'default' && (
        <DefaultContentDialog {...dialog} outline={task.outline} name={task.name} />
      )}
    </>
  );
}

function describeNumbered(count: number): string {
  if (count === 0) return 'None at present.';
  return count === 1 ? 'ContentPlaceHolder1' : `ContentPlaceHolder1 to ${count}`;
}

/** From the root down to this layout. */
function Chain({ layout }: { layout: Layout }): ReactNode {
  const { data: layouts = [] } = useQuery(layoutsQuery);
  const chain = new Set<Pick<Layout, 'id' | 'name' | 'parent'>>([layout]);
  for (const { parent } of chain) for (const other of layouts) if (other.name === parent) chain.add(other);
  return (
    <ol className={classes.chain}>
      {[...chain].reverse().map(({ id, name }, level) => (
        <li key={id} style={{ '--level': levelColour(level) } as CSSProperties}>
          {id === layout.id ? (
            <Text span size="sm" fw={600}>
              {name}
            </Text>
          ) : (
            <Anchor component={Link} to={addressOf({ type: 'layout', id })} size="sm">
              {name}
            </Anchor>
          )}
        </li>
      ))}
    </ol>
  );
}
