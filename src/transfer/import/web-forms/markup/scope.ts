import type { PropertyDefinition } from '../../../../engine/index.js';
import type { ImportProblem, Report } from '../../conversion/report.js';
import type { TemplateWriter } from '../../conversion/template-writer.js';
import type { Application, Theme } from '../application/application.js';
import type { MarkupFile } from '../syntax/markup-file.js';
import {
  type ElementNode,
  type Enclosure,
  type MarkupNode,
  placeholdersIn,
  type Span,
} from '../syntax/nodes.js';
import type { Naming } from './naming.js';

/** A converted master's placeholder, as those who fill it need to know it. */
export interface Placeholder {
  readonly name: string;
  readonly naming: Naming;
  /** Only content that is shown as it is, in the flow of a page, may become rich text. */
  readonly place: 'flow' | 'title' | 'other';
  readonly enclosure: Enclosure | undefined;
}

export interface UserControl {
  readonly name: string;
  readonly properties: readonly PropertyDefinition[];
}

/** What a template is converted in. */
export interface Surroundings {
  readonly application: Application;
  readonly file: MarkupFile;
  readonly report: Report;
  /** The page's address, if what is written belongs to one page. Its ids and URLs can then be written out. */
  readonly pagePath: string | undefined;
  /** A second try, which leaves out what a template may not be able to hold. */
  readonly isCautious: boolean;
  readonly theme: { readonly skins: Theme; readonly overrides: boolean } | undefined;
  /** Of a user control: those that its users set. */
  readonly properties: readonly PropertyDefinition[];
  /** Of a master: those met so far, by case-folded name. */
  readonly placeholders: Map<string, Placeholder>;
  /** The component for a user control's file, or else why there is none. */
  userControlAt(path: string): UserControl | string;
  readonly naming: Naming;
  readonly place: Placeholder['place'];
  /** What the items are, inside a data control's template. */
  readonly loop: 'data' | 'menu' | undefined;
  writeNodes(scope: Scope, nodes: readonly MarkupNode[]): void;
}

/** A template that is being written. */
export interface Scope extends Surroundings {
  readonly out: TemplateWriter;
  /** The case-folded ids of the server elements written in this naming container. */
  readonly ids: Set<string>;
  /** How many controls in it have had no id. */
  readonly unnamed: { count: number };
  /** Placeholders that had no place where they stood. They are declared, hidden, at the end. */
  readonly displaced: ElementNode[];
}

export interface Finding {
  readonly code: string;
  /** A warning, unless it says otherwise. */
  readonly severity?: ImportProblem['severity'];
  readonly message: string;
}

const PASSWORD = /\b((?:password|pwd)\s*=\s*)[^;"'<>\s][^;"'<>]{0,200}(?=[;"'])/gi;

/** Leaves a comment with the original for the designer, and reports it unless there is no finding. */
export function leaveSlot(
  scope: Scope,
  at: Span,
  finding: Finding | undefined,
  original = scope.file.sourceOf(at),
): void {
  // A data control's own slot has all that is in its templates.
  if (scope.loop === 'data') return;
  const place = scope.file.placeOf(at);
  // Templates end up in git.
  const kept = /connectionstring|data source\s*=|server\s*=/i.test(original)
    ? original.replace(PASSWORD, '$1***')
    : original;
  scope.out.comment(`Not imported (${place.file}, line ${place.line}): ${kept}`);
  if (finding !== undefined)
    scope.report.add(finding.severity ?? 'warning', finding.code, place, finding.message);
}

/** Pages may fill the placeholders in markup that is left out, so those must still exist. */
export function displacePlaceholders(scope: Scope, nodes: readonly MarkupNode[]): void {
  scope.displaced.push(...placeholdersIn(nodes));
}

/** Leaves a slot for a control with all that is in it. */
export function leaveWhole(scope: Scope, node: ElementNode, finding?: Finding): void {
  leaveSlot(scope, node, finding);
  displacePlaceholders(scope, [node]);
}

export function canBeServerElement({ out, isCautious, loop }: Scope): boolean {
  return out.isBetweenTags && !isCautious && loop === undefined;
}
