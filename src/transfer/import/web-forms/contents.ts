import { foldCase, listNames } from '../../../engine/index.js';
import { TemplateWriter } from '../conversion/template-writer.js';
import { type Surroundings, writeFragment } from './controls/placeholders.js';
import type { Naming } from './markup/naming.js';
import type { Placeholder } from './markup/scope.js';
import { attributeOf, enclosed, isBlank, isContent, type MarkupNode } from './syntax/nodes.js';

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
  readonly filled: readonly { readonly placeholder: Placeholder; readonly out: TemplateWriter }[];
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
  const filled = new Map<string, Contents['filled'][number]>();
  const rest: MarkupNode[] = [];
  const refuse = (node: MarkupNode, code: string, message: string): void => {
    const start = node.kind === 'text' ? node.start + node.text.search(/\S/) : node.start;
    report.error(code, file.placeOf({ start }), message);
    rest.push({ kind: 'code', form: 'unreadable', code: '', isEncoded: false, start, end: node.end });
  };
  for (const node of nodes.filter((one) => !isBlank(one))) {
    if (node.kind === 'code' && ['comment', 'script', 'unreadable'].includes(node.form)) rest.push(node);
    else if (!isContent(node))
      refuse(
        node,
        'content-outside-content',
        `${file.path} has a master, so all of its markup must stand in Content controls. Move this into one.`,
      );
    else {
      const id = attributeOf(node, 'contentplaceholderid') ?? '';
      const placeholder = master.placeholders.get(foldCase(id));
      const known = listNames(Array.from(master.placeholders.values(), ({ name }) => name)) || 'none';
      if (placeholder === undefined)
        refuse(
          node,
          'unknown-placeholder',
          `${master.file} has no placeholder "${id}". It has ${known}. Correct the ContentPlaceHolderID.`,
        );
      else if (filled.has(foldCase(id)))
        refuse(node, 'duplicate-content', `"${id}" is filled twice. Join the two Content controls.`);
      else {
        const out = writeFragment(
          { ...scope, naming: adapt(placeholder.naming), place: placeholder.place },
          placeholder.enclosure === undefined ? node.children : enclosed(node, placeholder.enclosure),
        );
        filled.set(foldCase(id), { placeholder, out });
      }
    }
  }
  return {
    filled: [...filled.values()],
    rest: rest.length === 0 ? new TemplateWriter() : writeFragment(scope, rest),
  };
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
