import type { DataScope } from '../evaluation/host.js';
import type { Control } from './control.js';
import type { MasterPage } from './master-page.js';
import type { Page } from './page.js';
import type { TemplateControl } from './template-control.js';

/** Whose markup a template is, and so what it can see. */
export interface Scope extends DataScope {
  readonly page: Page;
  /** Whose methods the markup names as handlers. */
  readonly owner: TemplateControl;
  /** The master whose placeholders the markup declares. Pages and components have none. */
  readonly master?: MasterPage | undefined;
}

/** A recipe for controls. It holds no state of its own, so one can serve many renders. */
export interface Template {
  instantiateIn(container: Control, scope: Scope): void;
}
