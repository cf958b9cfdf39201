export { findShells } from './find-layouts.js';
export { isWholeDocument } from './parse.js';
export type { HtmlPage, Shell, ShellPage, ShellPart } from './types.js';
