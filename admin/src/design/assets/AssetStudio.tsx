import { Code, Text } from '@mantine/core';
import { IconEyeOff } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, type Schemas, sendTagged, type Tagged } from '../../app/api/client';
import { namedVersionOf } from '../../app/api/versions';
import { useDraft } from '../../editors/drafts/use-draft';
import { Empty } from '../../ui/Empty';
import { PanelSection } from '../studio/PanelSection';
import { SourceStudio } from '../studio/Studio';
import { TemplateLoader } from '../studio/TemplateLoader';
import { pathsOfAsset } from '../studio/templates';
import { useJump } from '../studio/use-jump';
import { KIND_NAMES, sizeOf, tagOf } from './describe';

type Asset = Schemas['Asset'];

export function AssetScreen(): ReactNode {
  return <TemplateLoader<Asset> type="asset">{(latest) => <AssetStudio latest={latest} />}</TemplateLoader>;
}

function AssetStudio({ latest }: { latest: Tagged<Asset> }): ReactNode {
  const draft = useDraft(latest, {
    fieldsOf: ({ source }) => ({ source }),
    save: (body, etag) =>
      sendTagged(api.PATCH('/api/assets/{name}', { params: namedVersionOf(latest.resource.id, etag), body })),
  });
  const jump = useJump();
  const asset = draft.resource;
  const { id, name } = asset;
  const paths = useQuery({ queryKey: ['asset-paths', id, name], queryFn: () => pathsOfAsset({ id, name }) });
  return (
    <SourceStudio
      type="asset"
      draft={draft}
      jump={jump}
      words={{ kind: asset.kind }}
      hint={`${KIND_NAMES[asset.kind]}, ${sizeOf(asset)}. Press Ctrl-Space to complete a word.`}
      sample={
        <Empty icon={IconEyeOff} title="No page loads this yet">
          Put its tag in a layout or a component. A page that uses that one then shows here, with this draft.
        </Empty>
      }
    >
      {paths.data?.map((path) => (
        <Snippet key={path} title="Its own path" about="Pages that link to this get the live version.">
          {path}
        </Snippet>
      ))}
      <Snippet title="In a template">{tagOf(asset)}</Snippet>
      {asset.kind === 'stylesheet' && <Snippet title="In a theme">{`asset:${asset.name}`}</Snippet>}
      {asset.url !== null && (
        <Snippet
          title="Live address"
          about="Each change that is published gets a new one, and the old ones go on working."
        >
          {asset.url}
        </Snippet>
      )}
    </SourceStudio>
  );
}

function Snippet({ title, about, children }: { title: string; about?: string; children: string }): ReactNode {
  return (
    <PanelSection title={title}>
      <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere', userSelect: 'all' }}>
        {children}
      </Code>
      {about !== undefined && (
        <Text size="xs" c="dimmed" mt={4}>
          {about}
        </Text>
      )}
    </PanelSection>
  );
}
