export { findLayouts } from './find-layouts.js';
export { isWholeDocument } from './parse.js';
export type { HtmlPage, FoundLayout, FittedPage, LayoutPart } from './types.js';
