import type { ContentOutline, TemplateOutline } from './analyse.js';
import { type BlockNode, type ControlNode, isControl, type OutlineNode, readsOutput } from './outline.js';
import type { Source } from './source.js';

/** Compiled templates never change, so one serves every render of its revision. */
export interface CompiledTemplate extends TemplateOutline<Fragment> {
  readonly source: Source;
}

export type CompiledContent = ContentOutline<Fragment>;

/** One branch of an `if`, `unless` or `with`. */
export interface Branch {
  readonly block: BlockNode;
  readonly isElse: boolean;
  /** False if only the render can tell whether it is taken. */
  readonly isKnownEarly: boolean;
}

/** A place in a fragment's markup where a child control's output goes. */
export interface Slot {
  readonly node: ControlNode;
  /** What the control holds: a placeholder's default, the inside of an element, a repeater's row. */
  readonly body: Fragment;
  /** An element's start tag, or what a repeater shows for an empty list. */
  readonly second: Fragment;
  /** Those that it stands in, outermost first. */
  readonly branches: readonly Branch[];
}

/** A run of markup and the controls in it: a layout, a content block, a default or a component. */
export class Fragment {
  readonly slots: readonly Slot[];
  readonly isEmpty: boolean;
  /** The closure that writes it, which evaluation/evaluate.ts makes at its first render. */
  renderer: ((frame: never) => string) | undefined;

  constructor(
    readonly outline: readonly OutlineNode[],
    readonly source: Source,
  ) {
    this.isEmpty = outline.length === 0;
    this.slots = slotsOf(outline, [], source);
  }
}

function slotsOf(nodes: readonly OutlineNode[], branches: readonly Branch[], source: Source): Slot[] {
  return nodes.flatMap((node) => {
    if (node.kind === 'block') {
      const branch = { block: node, isKnownEarly: !readsOutput(node.subject) };
      return [
        ...slotsOf(node.body, [...branches, { ...branch, isElse: false }], source),
        ...slotsOf(node.otherwise, [...branches, { ...branch, isElse: true }], source),
      ];
    }
    if (!isControl(node)) return [];
    const second = node.kind === 'element' ? node.startTag : node.kind === 'repeater' ? node.otherwise : [];
    return {
      node,
      body: new Fragment('body' in node ? node.body : [], source),
      second: new Fragment(second, source),
      branches,
    };
  });
}
