import { foldCase, listNames } from '../../../engine/index.js';
import type { TemplateWriter } from '../conversion/template-writer.js';
import { writeFragment } from './controls/placeholders.js';
import type { Naming } from './markup/naming.js';
import type { Placeholder, Surroundings } from './markup/scope.js';
import {
  attributeOf,
  type ElementNode,
  enclosed,
  isBlank,
  isContent,
  type MarkupNode,
} from './syntax/nodes.js';

/** A converted master, as the files below it need to know it. */
export interface Master {
  readonly name: string;
  readonly file: string;
  readonly placeholders: ReadonlyMap<string, Placeholder>;
  /** How many masters a page of it has. */
  readonly depth: number;
  /** The text in its server head's title, which a page with none of its own showed. */
  readonly title: string | undefined;
  /** False if ASP.NET would have refused it, or a master above it. */
  readonly isSound: boolean;
}

export interface Contents {
  readonly filled: ReadonlyMap<Placeholder, TemplateWriter>;
  /** Slots for whatever stood outside, or had nowhere to go. */
  readonly rest: TemplateWriter;
}

/** Converts the top level of a file that has a master. `adapt` gives a placeholder's naming what the file has set. */
export function convertContents(
  scope: Surroundings,
  nodes: readonly MarkupNode[],
  master: Master,
  adapt: (naming: Naming) => Naming,
): Contents {
  const { file, report } = scope;
  const filled = new Map<Placeholder, TemplateWriter>();
  const rest: MarkupNode[] = [];
  const refuse = (node: MarkupNode, code: string, message: string): void => {
    const start = node.kind === 'text' ? node.start + node.text.search(/\S/) : node.start;
    report.error(code, file.placeOf({ start }), message);
    rest.push({ kind: 'code', form: 'unreadable', code: '', isEncoded: false, start, end: node.end });
  };
  const fill = (node: ElementNode): void => {
    const id = attributeOf(node, 'contentplaceholderid') ?? '';
    const placeholder = master.placeholders.get(foldCase(id));
    if (placeholder === undefined) {
      const known = listNames([...master.placeholders.values()]) || 'none';
      const message = `${master.file} has no placeholder "${id}". It has ${known}. Correct the ContentPlaceHolderID.`;
      refuse(node, 'unknown-placeholder', message);
    } else if (filled.has(placeholder))
      refuse(node, 'duplicate-content', `"${id}" is filled twice. Join the two Content controls.`);
    else {
      const { naming, place, enclosure } = placeholder;
      const inside = enclosure === undefined ? node.children : enclosed(node, enclosure);
      filled.set(placeholder, writeFragment({ ...scope, naming: adapt(naming), place }, inside));
    }
  };
  for (const node of nodes.filter((one) => !isBlank(one))) {
    if (node.kind === 'code' && ['comment', 'script', 'unreadable'].includes(node.form)) rest.push(node);
    else if (isContent(node)) fill(node);
    else {
      const message = `${file.path} has a master, so all of its markup must stand in Content controls. Move this into one.`;
      refuse(node, 'content-outside-content', message);
    }
  }
  return { filled, rest: writeFragment(scope, rest) };
}

/** For a file that has no master. What its Content controls hold stays, in their place. */
export function withoutContents({ file, report }: Surroundings, nodes: readonly MarkupNode[]): MarkupNode[] {
  return nodes.flatMap((node) => {
    if (!isContent(node)) return node;
    const message = `${file.path} has Content controls but no master. Give it a MasterPageFile, or choose a master for such pages, and import again.`;
    report.error('content-without-master', file.placeOf(nodes.find(isContent)), message);
    return node.children;
  });
}
