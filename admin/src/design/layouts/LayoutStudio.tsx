import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Tagged } from '../../app/api/client';
import { layoutsQuery } from '../../app/api/queries';
import { renamerOf } from '../components/property-renames';
import { RenameAdvice } from '../studio/RenameAdvice';
import { SampleOffer } from '../studio/SamplePage';
import { Studio } from '../studio/Studio';
import { TemplateLoader } from '../studio/TemplateLoader';
import { useJump } from '../studio/use-jump';
import { type Layout, renamePlaceholder, useLayoutDraft } from './layout-draft';
import { LayoutPanel } from './LayoutPanel';
import { createLayoutSample } from './sample';

export function LayoutScreen(): ReactNode {
  return (
    <TemplateLoader<Layout> type="layout">{(latest) => <LayoutStudio latest={latest} />}</TemplateLoader>
  );
}

function LayoutStudio({ latest }: { latest: Tagged<Layout> }): ReactNode {
  const draft = useLayoutDraft(latest);
  const jump = useJump(draft.fields.source);
  const layout = draft.resource;
  const parent = useQuery(layoutsQuery).data?.find(({ name }) => name === layout.parent);
  // A source with an error is not saved, so the server does not know its newest names.
  const typed = Array.from(
    draft.fields.source.matchAll(/\{\{~?#?\s*placeholder\s+"([^"{}]+)"/g),
    ([, name = '']) => name,
  );
  const words = {
    placeholders: [...new Set([...typed, ...layout.placeholders.map(({ name }) => name)])],
    parentPlaceholders: parent?.placeholders.map(({ name }) => name),
  };
  const renames = layout.suggestedRenames.map(({ from, to }) => ({
    from,
    to,
    follows: 'its content and child layouts',
    rename: () => renamePlaceholder(draft, from, to),
  }));
  return (
    <Studio
      type="layout"
      draft={draft}
      jump={jump}
      words={words}
      advice={<RenameAdvice suggestions={[...renames, ...renamerOf(draft).suggestions]} />}
      sample={<SampleOffer create={() => createLayoutSample(layout)} />}
    >
      <LayoutPanel draft={draft} onJump={jump.to} />
    </Studio>
  );
}
