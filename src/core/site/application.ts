import type { RegisteredCode } from '../../engine/index.js';

/** A route or a page made in code, which has declared the layout that it is shown in. */
export interface LayoutRoute {
  /** Such as "ShopController.show". */
  readonly name: string;
  /** Such as "/products/:id". */
  readonly path: string;
  /** These three are names. They count on every site that has such a layout live. */
  readonly layout: string;
  readonly placeholders: readonly string[];
  readonly components: readonly string[];
}

/** What editing needs to know of the code that runs around the CMS. */
export interface Application extends RegisteredCode {
  readonly routes: readonly LayoutRoute[];
  /** Whether code answers visitors at this page path, so that a page there would never be seen. */
  answers(path: string): boolean;
}
