import { addressOf } from '../../app/kinds';
import { ActionIcon, Box, SegmentedControl, Tooltip } from '@mantine/core';
import { IconPencil, IconTimeline } from '@tabler/icons-react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link, useNavigate } from 'react-router';
import { api, problemOf, type Schemas, send } from '../../app/api/client';
import type { Position } from '../../editors/code/CodeEditor';
import { DevicePicker } from '../../editors/preview/DevicePicker';
import type { Region } from '../../editors/preview/frame-messages';
import { type Device, PreviewFrame } from '../../editors/preview/PreviewFrame';
import { TraceDrawer } from '../../editors/trace/TraceDrawer';
import { Loaded } from '../../ui/Loaded';
import { levelColour } from '../../ui/theme';
import { useAddress } from '../../ui/use-address';
import { PagePicker } from './PagePicker';
import { listPagesUsing, type TemplateId } from './templates';
import classes from './studio.module.css';

type Page = Schemas['UsingPage'];

const DEVICES: readonly Device[] = ['phone', 'tablet', 'desktop'];
const VIEWS = [
  { value: 'page', label: 'Page' },
  { value: 'wireframe', label: 'Wireframe' },
];

interface PreviewPaneProps {
  template: TemplateId & { name: string; version: number };
  sample: ReactNode;
  onJump: (position: Position) => void;
}

/** A real page with every draft applied: the one that the address names, or else the first that uses the template. */
export function PreviewPane({ sample, ...props }: PreviewPaneProps): ReactNode {
  const [query] = useAddress();
  const pageId = query.get('page');
  const page = useQuery({
    queryKey: ['preview-page', props.template.id, pageId],
    queryFn: async () => (await findPage(pageId)) ?? (await listPagesUsing(props.template)).items[0] ?? null,
    placeholderData: keepPreviousData,
  });
  if (page.data !== undefined && page.data !== null) return <Preview {...props} page={page.data} />;
  return (
    <Box p="lg" my="auto">
      <Loaded query={page}>{() => sample}</Loaded>
    </Box>
  );
}

/** An old link may name a page that is gone. */
async function findPage(id: string | null): Promise<Page | undefined> {
  if (id === null) return undefined;
  return send(api.GET('/api/pages/{id}', { params: { path: { id } } })).catch((error: unknown) => {
    if (problemOf(error).code !== 'not-found') throw error;
    return undefined;
  });
}

function Preview({ template, page, onJump }: Omit<PreviewPaneProps, 'sample'> & { page: Page }): ReactNode {
  const [query, change] = useAddress();
  const [regions, setRegions] = useState<Region[]>([]);
  const navigate = useNavigate();
  const device = DEVICES.find((one) => one === query.get('device')) ?? 'tablet';
  const isWireframe = query.get('view') === 'wireframe';

  function goToSource({ layout, line, column }: Region): void {
    if (template.type === 'layout' && layout === template.name) {
      onJump({ line, column });
      return;
    }
    const view = new URLSearchParams({
      page: page.id,
      view: 'wireframe',
      device,
      line: String(line),
      column: String(column),
    });
    void navigate(`${addressOf({ type: 'layout', id: layout })}?${view.toString()}`);
  }

  return (
    <>
      <div className={classes.tools}>
        <PagePicker template={template} page={page} onChange={(id) => change({ page: id })} />
        <SegmentedControl
          size="xs"
          aria-label="View"
          data={VIEWS}
          value={isWireframe ? 'wireframe' : 'page'}
          onChange={(view) => change({ view })}
        />
        <DevicePicker value={device} onChange={(chosen) => change({ device: chosen })} />
        <ActionIcon.Group>
          <Tooltip label="Lifecycle trace">
            <ActionIcon
              variant="default"
              size={30}
              aria-label="Lifecycle trace"
              onClick={() => change({ drawer: 'trace' })}
            >
              <IconTimeline size={16} aria-hidden />
            </ActionIcon>
          </Tooltip>
          <Tooltip label="Edit this page">
            <ActionIcon
              component={Link}
              to={addressOf({ type: 'page', id: page.id })}
              variant="default"
              size={30}
              aria-label="Edit this page"
            >
              <IconPencil size={16} aria-hidden />
            </ActionIcon>
          </Tooltip>
        </ActionIcon.Group>
      </div>
      <div className={classes.grow}>
        <PreviewFrame
          key={page.id}
          title="Preview"
          request={{ page: page.id, drafts: 'all' }}
          stamp={template.version}
          device={device}
          outlines={{ mode: isWireframe ? 'wireframe' : 'off' }}
          onRegions={setRegions}
          onSelect={isWireframe ? goToSource : undefined}
        />
      </div>
      {isWireframe ? (
        <Legend regions={regions} />
      ) : (
        <div className={classes.strip}>Shown with every saved draft. Visitors see none of it yet.</div>
      )}
      <TraceDrawer
        pageId={page.id}
        opened={query.get('drawer') === 'trace'}
        onClose={() => change({ drawer: null })}
      />
    </>
  );
}

function Legend({ regions }: { regions: readonly Region[] }): ReactNode {
  const layouts = [...new Map(regions.map(({ level, layout }) => [level, layout]))].sort(([a], [b]) => a - b);
  return (
    <div className={classes.strip}>
      <ul className={classes.legend} aria-label="Declared by">
        {layouts.map(([level, layout]) => (
          <li key={level} style={{ background: levelColour(level) }}>
            {layout}
          </li>
        ))}
      </ul>
      Click an outline for its source.
    </div>
  );
}
