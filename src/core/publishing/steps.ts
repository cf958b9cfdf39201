import type { ItemType } from '../items/kind.js';
import { NAMED_TYPES, type NamedType } from '../templates/design.js';

/** One pointer that a release moves. */
export interface Step {
  readonly type: ItemType;
  readonly id: string;
  /** Null unpublishes. */
  readonly revisionId: string | null;
  /** For a layout: where the content of placeholders that it drops should go, from id to id. */
  readonly moves?: Readonly<Record<string, string>> | undefined;
}

export interface TemplateStep extends Step {
  readonly type: NamedType;
}

export function isTemplateStep(step: Step): step is TemplateStep {
  return NAMED_TYPES.some((type) => type === step.type);
}

/** A step that was taken. */
export interface TakenStep extends Step {
  readonly fromRevisionId: string | null;
}

/** False if what it publishes was live already, or what it unpublishes was not. */
export function isChange({ revisionId, fromRevisionId }: TakenStep): boolean {
  return revisionId !== fromRevisionId;
}
