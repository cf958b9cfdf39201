import type { ReactNode } from 'react';
import { api, type Schemas, sendTagged, type Tagged } from '../../app/api/client';
import { namedVersionOf } from '../../app/api/versions';
import { useDraft } from '../../editors/drafts/use-draft';
import { RenameAdvice } from '../studio/RenameAdvice';
import { SampleOffer } from '../studio/SamplePage';
import { Studio } from '../studio/Studio';
import { TemplateLoader } from '../studio/TemplateLoader';
import { saved } from '../studio/templates';
import { useJump } from '../studio/use-jump';
import { ComponentPanel } from './ComponentPanel';
import { renamerOf } from './property-renames';
import { createComponentSample } from './sample';

type Component = Schemas['Component'];

export function ComponentScreen(): ReactNode {
  return (
    <TemplateLoader<Component> type="component">
      {(latest) => <ComponentStudio latest={latest} />}
    </TemplateLoader>
  );
}

function ComponentStudio({ latest }: { latest: Tagged<Component> }): ReactNode {
  const draft = useDraft(latest, {
    fieldsOf: ({ source, properties, codeBehind }) => ({ source, properties, codeBehind }),
    save: (body, etag) =>
      sendTagged(
        api.PATCH('/api/components/{name}', { params: namedVersionOf(latest.resource.id, etag), body }),
      ),
  });
  const jump = useJump(draft.fields.source);
  const renamer = renamerOf(draft);
  return (
    <Studio
      type="component"
      draft={draft}
      jump={jump}
      words={{ properties: draft.fields.properties }}
      advice={<RenameAdvice suggestions={renamer.suggestions} />}
      sample={<SampleOffer create={async () => createComponentSample((await saved(draft)).resource)} />}
    >
      <ComponentPanel
        name={draft.resource.name}
        properties={draft.fields.properties}
        renamer={renamer}
        onChange={(properties) => draft.edit({ properties })}
      />
    </Studio>
  );
}
