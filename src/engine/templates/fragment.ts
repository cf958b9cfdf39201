import { CONTROL_FILTERS } from '../escaping/escapers.js';
import type { TemplateHost } from '../helpers/host.js';
import { type Renderer, toRenderer } from './handlebars.js';
import { type ControlNode, isControl, type OutlineNode } from './outline.js';
import type { Source } from './source.js';

/** A place in a fragment's markup where a child control's output goes. */
export interface Slot {
  readonly node: ControlNode;
  /** What the control holds: a placeholder's default, the inside of a head. */
  readonly body: Fragment;
  readonly filter: (html: string) => string;
}

/** A run of markup and the controls in it: a layout, a content block, a default or a component. Immutable. */
export class Fragment {
  readonly slots: readonly Slot[];
  readonly isEmpty: boolean;
  #renderer: Renderer | undefined;

  constructor(
    private readonly outline: readonly OutlineNode[],
    readonly source: Source,
  ) {
    this.isEmpty = outline.length === 0;
    this.slots = controlsOf(outline).map((node) => ({
      node,
      body: new Fragment('body' in node ? node.body : [], source),
      filter: CONTROL_FILTERS[node.filter ?? 'html'],
    }));
  }

  render(host: TemplateHost): string {
    this.#renderer ??= host.context.budget.untimed(() =>
      toRenderer(this.outline, new Map(this.slots.map(({ node }, index) => [node, index]))),
    );
    return this.#renderer(host);
  }
}

function controlsOf(nodes: readonly OutlineNode[]): ControlNode[] {
  return nodes.flatMap((node) => {
    if (node.kind === 'block') return [...controlsOf(node.body), ...controlsOf(node.otherwise)];
    return isControl(node) ? [node] : [];
  });
}
