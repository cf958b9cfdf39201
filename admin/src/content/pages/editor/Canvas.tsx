import { Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useCan } from '../../../app/shell/me';
import { DevicePicker } from '../../../editors/preview/DevicePicker';
import type { Region, Words } from '../../../editors/preview/frame-messages';
import { type Device, PreviewFrame } from '../../../editors/preview/PreviewFrame';
import type { Page } from '../page-api';
import type { PageDraft } from './use-page-draft';
import { usePreviewRequest } from './use-preview-request';
import classes from './editor.module.css';

interface CanvasProps {
  draft: PageDraft;
  selected: Page['placeholders'][number] | undefined;
  onSelect: (placeholder: string, words: Words | undefined) => void;
  onRegions: (regions: Region[]) => void;
}

/** The rendered draft, with its placeholders to click on. */
export function Canvas({ draft: { resource: page }, selected, onSelect, onRegions }: CanvasProps): ReactNode {
  const [device, setDevice] = useState<Device>(innerWidth < 1_100 ? 'phone' : 'desktop');
  const request = usePreviewRequest(page, selected?.live === false);
  const { layout } = page;
  const hint = `Click an outlined area to ${useCan('editor') ? 'edit' : 'see'} its blocks.`;
  return (
    <section className={classes.canvas} aria-label="Preview">
      <div className={classes.canvasBar}>
        <Text size="xs" c={request.drafts === 'all' ? 'var(--warning)' : 'dimmed'} lineClamp={2}>
          {request.drafts === 'all' ? 'Shown with unpublished layouts and components.' : hint}
        </Text>
        <DevicePicker value={device} onChange={setDevice} />
      </div>
      <PreviewFrame
        title="The page as it will look"
        request={request}
        stamp={page.revision}
        device={device}
        outlines={{ mode: 'edit', layout, selected: selected && { layout, placeholder: selected.name } }}
        onSelect={({ placeholder }, words) => onSelect(placeholder, words)}
        onRegions={onRegions}
      />
    </section>
  );
}
