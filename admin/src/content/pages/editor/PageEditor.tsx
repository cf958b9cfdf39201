import { Splitter, Tabs } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useMemo, useState } from 'react';
import type { Tagged } from '../../../app/api/client';
import { componentsQuery } from '../../../app/api/queries';
import { useCan } from '../../../app/shell/me';
import { BlocksPanel } from '../../../editors/blocks/BlocksPanel';
import type { Placeholder } from '../../../editors/blocks/PlaceholderSection';
import type { Aim } from '../../../editors/blocks/use-aim';
import { ConflictDialog } from '../../../editors/drafts/ConflictDialog';
import type { Region } from '../../../editors/preview/frame-messages';
import { PagePathContext } from '../../../editors/rich-text/image-view';
import { Loaded } from '../../../ui/Loaded';
import { useScreenTitle } from '../../../ui/Screen';
import { useAddress } from '../../../ui/use-address';
import type { Page } from '../page-api';
import { TitleInput } from '../TitleInput';
import { Canvas } from './Canvas';
import { EditorBar } from './EditorBar';
import { Notices } from './Notices';
import { type Overlay, Overlays } from './Overlays';
import { PageSettings } from './PageSettings';
import { usePageDraft } from './use-page-draft';
import classes from './editor.module.css';

const isNamed = (name: string, other: string | null): boolean => name.toLowerCase() === other?.toLowerCase();

export function PageEditor({ latest }: { latest: Tagged<Page> }): ReactNode {
  const draft = usePageDraft(latest);
  const page = draft.resource;
  const canEdit = useCan('editor');
  const components = useQuery(componentsQuery);
  const [view, setView] = useAddress();
  const [regions, setRegions] = useState<readonly Region[]>();
  const [aim, setAim] = useState<Aim>();
  useScreenTitle(draft.fields.title || page.path);

  const placeholders = useMemo(() => asPreviewed(page, regions), [page, regions]);
  // A link may give a name. The editor itself writes the id, which a rename does not change.
  const wanted = view.get('placeholder');
  const selected = [...placeholders, ...draft.unplaced].find(
    ({ id, name }) => id === wanted || isNamed(name, wanted),
  );
  const select = (id: string | undefined, at?: Aim): void => {
    setView({ placeholder: id ?? null, tab: null });
    setAim(at);
  };
  const open = (overlay: Overlay | null): void => setView({ drawer: overlay });

  return (
    <div className={classes.editor}>
      <EditorBar draft={draft} onOpen={open} />
      <Notices draft={draft} onSelect={select} />
      <Splitter
        className={classes.columns}
        classNames={{ handle: classes.handle }}
        lineSize={1}
        handleColor="var(--line)"
        getHandleProps={() => ({ 'aria-label': 'Room for the page' })}
      >
        <Splitter.Pane defaultSize={66} min={20} max={75} className={classes.pane}>
          <Canvas
            draft={draft}
            selected={page.placeholders.find(({ id }) => id === selected?.id)}
            onSelect={(name, words) => select(placeholders.find((one) => isNamed(one.name, name))?.id, words)}
            onRegions={setRegions}
          />
        </Splitter.Pane>
        <Splitter.Pane defaultSize={34} min={25} className={classes.pane}>
          <Tabs
            className={classes.panel}
            classNames={{ list: classes.tabs, panel: classes.tab }}
            keepMountedMode="display-none"
            value={view.get('tab') === 'settings' ? 'settings' : 'content'}
            onChange={(tab) => setView({ tab: tab === 'settings' ? tab : null })}
          >
            <Tabs.List>
              <Tabs.Tab value="content">Content</Tabs.Tab>
              <Tabs.Tab value="settings">Settings</Tabs.Tab>
            </Tabs.List>
            <Tabs.Panel value="content">
              <TitleInput
                className={classes.title}
                readOnly={!canEdit}
                value={draft.fields.title}
                onChange={(title) => draft.edit({ title })}
              />
              <Loaded query={components}>
                {(all) => (
                  <PagePathContext value={page.path}>
                    <BlocksPanel
                      blocks={draft.blocks}
                      lists={draft.lists}
                      placeholders={placeholders}
                      unplaced={draft.unplaced}
                      components={all}
                      readOnly={!canEdit}
                      problem={draft.problem}
                      selected={selected?.id}
                      aim={aim}
                      select={select}
                      save={draft.editContents}
                    />
                  </PagePathContext>
                )}
              </Loaded>
            </Tabs.Panel>
            <Tabs.Panel value="settings">
              <PageSettings draft={draft} onOpen={open} />
            </Tabs.Panel>
          </Tabs>
        </Splitter.Pane>
      </Splitter>
      <Overlays draft={draft} opened={view.get('drawer')} onClose={() => open(null)} />
      <ConflictDialog draft={draft} labelOf={draft.labelOf} />
    </div>
  );
}

function asPreviewed({ layout, placeholders }: Page, regions: readonly Region[] | undefined): Placeholder[] {
  const own = regions?.filter((region) => region.layout === layout);
  const byName = new Map(own?.map((region) => [region.placeholder.toLowerCase(), region]));
  return placeholders.map((placeholder) => {
    const region = byName.get(placeholder.name.toLowerCase());
    if (region === undefined) return { ...placeholder, shows: regions && 'no-place' };
    return {
      ...placeholder,
      isFilled: region.filledBy === 'page' && region.isEmpty !== true,
      shows: region.filledBy === 'default' && region.isEmpty !== true ? 'default' : 'no-default',
    };
  });
}
