export { findLayouts } from './find-layouts.js';
export { isWholeDocument } from './check.js';
export type { HtmlPage, FoundLayout, FittedPage, LayoutPart } from './types.js';
