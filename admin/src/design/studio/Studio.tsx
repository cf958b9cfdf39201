import { Anchor, Button, Splitter, Title } from '@mantine/core';
import { IconHistory } from '@tabler/icons-react';
import { type ComponentProps, lazy, type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { Schemas } from '../../app/api/client';
import { HistoryDrawer } from '../../changes/history/HistoryDrawer';
import { PublishDialog } from '../../changes/impact/PublishDialog';
import { ScheduledWork } from '../../changes/releases/ScheduledWork';
import { CodeBehindPicker } from '../../editors/code-behind/CodeBehindPicker';
import { CodeEditor } from '../../editors/code/CodeEditor';
import { SaveState } from '../../editors/drafts/SaveState';
import type { Draft } from '../../editors/drafts/use-draft';
import { Deferred } from '../../ui/Deferred';
import { notifyFailure } from '../../ui/notify';
import { StatusPill } from '../../ui/Pill';
import { useScreenTitle } from '../../ui/Screen';
import { useAddress } from '../../ui/use-address';
import { useNarrowerThan } from '../../ui/use-narrower-than';
import { capitalised } from '../../ui/words';
import { PanelSection } from './PanelSection';
import { PreviewPane } from './PreviewPane';
import { ProblemBar } from './ProblemBar';
import { SlotList } from './SlotList';
import { TemplateMenu } from './TemplateMenu';
import { saved, type TemplateDraft, type TemplateResource, type TemplateType } from './templates';
import type { Jump } from './use-jump';
import classes from './studio.module.css';

// It brings the table of block types, whose editors the studio need not wait for.
const ConflictDialog = lazy(async () => ({
  default: (await import('../../editors/drafts/ConflictDialog')).ConflictDialog,
}));

interface StudioProps<Resource extends TemplateResource> {
  type: TemplateType;
  draft: TemplateDraft<Resource>;
  jump: Jump;
  /** The source's language, and what completion offers beyond the vocabulary. */
  words: Pick<
    ComponentProps<typeof CodeEditor>,
    'kind' | 'placeholders' | 'parentPlaceholders' | 'properties'
  >;
  /** Stands under the source. */
  hint: string;
  /** Stands above the source, and above the impact report. */
  advice?: ReactNode;
  /** The way to a first page, for when no page can be previewed. */
  sample: ReactNode;
  /** The side panel. */
  children: ReactNode;
}

interface TemplateStudioProps<Resource extends TemplateResource> extends Omit<
  StudioProps<Resource>,
  'words' | 'hint'
> {
  type: 'layout' | 'component';
  draft: Draft<Resource, { source: string; codeBehind: string | null }>;
  words: Omit<StudioProps<Resource>['words'], 'kind'>;
}

/** The studio of a layout or a component. */
export function Studio<Resource extends Schemas['Layout'] | Schemas['Component']>(
  props: TemplateStudioProps<Resource>,
): ReactNode {
  const { type, draft, words, children } = props;
  return (
    <SourceStudio
      {...props}
      words={{ ...words, kind: type }}
      hint="Type {{ for helpers and data, or press Ctrl-Space."
    >
      {children}
      <SlotList source={draft.fields.source} onJump={props.jump.to} />
      <PanelSection title="Code-behind">
        <CodeBehindPicker
          kind={type}
          value={draft.fields.codeBehind}
          saved={draft.resource.codeBehind}
          onChange={(codeBehind) => draft.edit({ codeBehind })}
        />
      </PanelSection>
    </SourceStudio>
  );
}

/** The editor of anything with a source: its settings, that source, and a page that shows the draft. */
export function SourceStudio<Resource extends TemplateResource>(props: StudioProps<Resource>): ReactNode {
  const { type, draft, jump, words, hint, advice, sample, children } = props;
  const { id, name, status, version } = draft.resource;
  const template = { type, id, name, status, version };
  const [query, change] = useAddress();
  const [isPublishing, setIsPublishing] = useState(false);
  const isStacked = useNarrowerThan(70);
  useScreenTitle(name);

  return (
    <div className={classes.studio}>
      <header className={classes.header}>
        <Anchor component={Link} to={`/${type}s`} size="sm" c="dimmed" className={classes.back}>
          {capitalised(type)}s
        </Anchor>
        <Title order={1} className={classes.title}>
          {name}
        </Title>
        <StatusPill status={status} scheduled={draft.resource.scheduled} isWide={!isStacked} />
        <span className={classes.spacer} />
        <SaveState state={draft.state} />
        <Button
          variant="default"
          size="xs"
          leftSection={<IconHistory size={16} aria-hidden />}
          onClick={() => change({ drawer: 'history' })}
        >
          History
        </Button>
        <Button
          size="xs"
          disabled={status === 'published' && draft.state === 'saved'}
          onClick={() => void saved(draft).then(() => setIsPublishing(true), notifyFailure)}
        >
          Publish…
        </Button>
        <TemplateMenu template={template} read={() => saved(draft)} />
      </header>

      <aside className={classes.panel} aria-label={`Settings of the ${type}`}>
        {children}
      </aside>
      <Splitter
        className={classes.work}
        orientation={isStacked ? 'vertical' : 'horizontal'}
        lineSize={1}
        handleColor="var(--line)"
        getHandleProps={() => ({ 'aria-label': 'Room for the source' })}
      >
        <Splitter.Pane defaultSize={50} min={15} className={classes.pane}>
          {!isPublishing && advice}
          <div className={classes.grow}>
            <CodeEditor
              fill
              label="Source"
              value={draft.fields.source}
              onChange={(source) => draft.edit({ source })}
              problem={draft.state === 'refused' ? draft.problem : undefined}
              jump={jump.position}
              {...words}
            />
          </div>
          <ProblemBar draft={draft} hint={hint} onJump={jump.to} />
        </Splitter.Pane>
        <Splitter.Pane defaultSize={50} min={15} className={classes.pane}>
          <PreviewPane template={template} onJump={jump.to} sample={sample} />
        </Splitter.Pane>
      </Splitter>

      <HistoryDrawer
        type={type}
        id={id}
        draft={draft}
        opened={query.get('drawer') === 'history'}
        onClose={() => change({ drawer: null })}
      />
      <Deferred fallback={null}>
        <ConflictDialog draft={draft} />
      </Deferred>
      {isPublishing && (
        <ScheduledWork
          type={type}
          item={draft.resource}
          current={() => saved(draft)}
          onClose={() => setIsPublishing(false)}
        >
          {(intent) => (
            <PublishDialog
              subject={template}
              intent={intent}
              advice={advice}
              onClose={() => setIsPublishing(false)}
            />
          )}
        </ScheduledWork>
      )}
    </div>
  );
}
