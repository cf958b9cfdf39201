import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { useParam } from '../../ui/use-address';
import { TemplatesScreen } from '../studio/TemplatesScreen';
import { LayoutTree } from './LayoutTree';
import { NewLayoutDialog } from './NewLayoutDialog';

type LayoutNode = Schemas['LayoutNode'];

export function LayoutsScreen(): ReactNode {
  const tree = useQuery({
    queryKey: ['layout-tree', 'roots'],
    queryFn: async () => (await send(api.GET('/api/layout-tree'))).items,
  });
  // Its value, if it has one, is the parent.
  const [creating, setCreating] = useParam('new');
  return (
    <>
      <TemplatesScreen
        type="layout"
        lead="The frames around pages. Each fills its parent’s placeholders and declares its own."
        advice="Every page needs one. Start from a preset, and see it on a sample page."
        query={tree}
        matching={matching}
        onNew={() => setCreating('')}
      >
        {(roots, text) => <LayoutTree key={text} roots={roots} onNewChild={setCreating} />}
      </TemplatesScreen>
      {creating !== null && <NewLayoutDialog parent={creating || null} onClose={() => setCreating(null)} />}
    </>
  );
}

/** The layouts whose name holds the text, and the ancestors that lead to them. */
function matching(nodes: readonly LayoutNode[], text: string): LayoutNode[] {
  return nodes
    .map((node) => ({ ...node, children: matching(node.children, text) }))
    .filter(({ name, children }) => children.length > 0 || name.toLowerCase().includes(text))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
}
