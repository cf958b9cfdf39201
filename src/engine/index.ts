export { LAYOUT_HELPERS, layoutTagsOf, VOCABULARY } from './authoring.js';
export { type Block, blockLabel, BlocksTemplate } from './blocks.js';
export { requireComponent } from './controls/component-control.js';
export { ContentPlaceHolder } from './controls/content-placeholder.js';
export { Control, LiteralControl } from './controls/control.js';
export { MasterPage } from './controls/master-page.js';
export { Page } from './controls/page.js';
export type { Template } from './controls/template.js';
export type {
  ComponentDefinition,
  LayoutDefinition,
  PageData,
  PageDefinition,
  SiteData,
  TemplateLibrary,
} from './definitions.js';
export { Fault, LifecycleError, outsideSource, TemplateError } from './errors.js';
export { encodeUrl, escapeHtml } from './escaping/escapers.js';
export { type RenderedPage, renderPage } from './lifecycle.js';
export { LIMITS } from './limits.js';
export { masterChain, unknownPlaceholder } from './master-chain.js';
export { foldCase, listNames, type Name, nearestName, withSuggestion } from './names.js';
export {
  CLIENT_ID_MODES,
  DEFAULT_PAGE_OPTIONS,
  type PageOptions,
  RESPONSE_ENCODINGS,
  SESSION_MODES,
} from './page-options.js';
export { type CodeBehindEntry, type RegisteredCode, requireCodeBehind } from './registered-code.js';
export { checkProperties, checkValue, FIELD_TYPES, type PropertyDefinition } from './properties.js';
export type { Region } from './regions.js';
export type { RenderEnvironment } from './render-context.js';
export { checkComponentCycle, checkComponentUses, checkContents } from './references.js';
export {
  compileBlock,
  compileComponent,
  type CompiledLayout,
  type CompiledTemplate,
  compileLayout,
} from './templates/compile.js';
export { listPlaceholders } from './templates/declarations.js';
export { checkPlaceholderName, exposedInside, renameInSource } from './templates/placeholder-names.js';
export { PHASES, Trace } from './trace.js';
