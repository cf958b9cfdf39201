import { IconLayout } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, type Schemas, send } from '../api/client';
import { TemplatesScreen } from '../studio/TemplatesScreen';
import { LayoutTree } from './LayoutTree';
import { NewLayoutDialog } from './NewLayoutDialog';

type LayoutNode = Schemas['LayoutNode'];

export function LayoutsScreen(): ReactNode {
  const tree = useQuery({
    queryKey: ['layout-tree', 'roots'],
    queryFn: async () => (await send(api.GET('/api/layout-tree'))).items,
  });
  const [creating, setCreating] = useState<{ parent: string | null }>();
  return (
    <>
      <TemplatesScreen
        type="layout"
        title="Layouts"
        lead="The frames around pages. Each fills its parent’s placeholders and declares its own."
        icon={IconLayout}
        query={tree}
        matching={matching}
        onNew={() => setCreating({ parent: null })}
      >
        {(roots, text) => (
          <LayoutTree key={text} roots={roots} onNewChild={(parent) => setCreating({ parent })} />
        )}
      </TemplatesScreen>
      {creating !== undefined && <NewLayoutDialog {...creating} onClose={() => setCreating(undefined)} />}
    </>
  );
}

/** The layouts whose name holds the text, and the ancestors that lead to them. */
function matching(nodes: readonly LayoutNode[], text: string): LayoutNode[] {
  return nodes
    .map((node) => ({ ...node, children: matching(node.children, text) }))
    .filter(({ name, children }) => children.length > 0 || name.toLowerCase().includes(text));
}
