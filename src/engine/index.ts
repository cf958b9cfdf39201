export { LAYOUT_HELPERS, layoutTagsOf, translatableTextsOf, VOCABULARY } from './authoring/source-tags.js';
export { blockLabel, BlockOutput } from './blocks.js';
export type { ContentTemplate } from './controls/content-owner.js';
export { Control, type Hook, LiteralControl } from './controls/control.js';
export { MasterPage } from './controls/master-page.js';
export { Page } from './controls/page.js';
export { Repeater } from './controls/repeater.js';
export type { Scope, Template } from './controls/template.js';
export { UserControl } from './controls/user-control.js';
export type { Json, ViewState } from './controls/view-state.js';
export type {
  AssetDefinition,
  ComponentDefinition,
  LayoutDefinition,
  PageData,
  PageDefinition,
  SiteData,
  TemplateLibrary,
} from './templates/library.js';
export type { CodeBehindClasses, CodeRuntime, ControlClass, RenderEnvironment } from './environment.js';
export {
  Fault,
  LifecycleError,
  outsideSource,
  RefusedRequest,
  TemplateError,
  withSuggestion,
} from './basics/errors.js';
export { encodeUrl, encodeUrlPart, escapeHtml, isSafeUrl } from './basics/escapers.js';
export { type HtmlState, scanHtml, type Tag, TEXT_STATE, URL_ATTRIBUTES } from './templates/escaping/html-scanner.js';
export { isSafePlace } from './templates/escaping/positions.js';
export { HtmlAnchor, HtmlButton } from './forms/buttons.js';
export { type FormState, STATE_FIELD, type Submission } from './forms/form-state.js';
export { HtmlForm } from './controls/html-form.js';
export { HtmlInput, HtmlTextArea } from './forms/html-input.js';
export type { HtmlField } from './forms/html-field.js';
export { HtmlSelect, type SelectOption } from './forms/html-select.js';
export { ScriptManager, UpdatePanel, UPDATES_SCRIPT_PATH } from './forms/update-panel.js';
export { ValidationSummary, Validator } from './forms/validator.js';
export { handlerNamesOf } from './handlers.js';
export { ASSET_PREFIX, assetNameIn, requireAsset } from './helpers/assets.js';
export { TEXT_BLANK } from './site/languages.js';
export { highlight, tidySearchQuery } from './site/search.js';
export { CompositeControl, HtmlControl } from './controls/html-control.js';
export { HtmlHead, HtmlTitle } from './controls/html-head.js';
export { HtmlImage } from './html/html-image.js';
export { compilePattern, VOID_ELEMENTS } from './templates/tags.js';
export { bestTranslation, fallbackChain, languageOf } from './site/locales.js';
export { classOf, optionsOf, type RenderedPage, renderPage, runPage } from './lifecycle.js';
export { LIMITS } from './basics/limits.js';
export { ancestorPaths, feedPathOf, NOT_FOUND_PATH, PAGE_PARAMETER, resolveClientUrl } from './basics/locations.js';
export { masterChain, requireComponent, unknownPlaceholder } from './master-chain.js';
export * from './media/index.js';
export {
  checkPlaceholderName,
  foldCase,
  foldName,
  isValidName,
  listNames,
  type Name,
  nearestName,
  whatItHas,
} from './basics/names.js';
export {
  CLIENT_ID_MODES,
  DEFAULT_PAGE_OPTIONS,
  type PageOptions,
  problemWithOptions,
  RESPONSE_ENCODINGS,
  SESSION_MODES,
} from './basics/page-options.js';
export { isPromise } from './basics/pending.js';
export {
  bindProperties,
  checkProperties,
  checkValue,
  FIELD_TYPES,
  type PropertyDefinition,
  type PropertyValues,
} from './basics/properties.js';
export * from './site/records.js';
export type { RecordKind, RecordReader } from './records/records.js';
export { checkComponentCycle, checkComponentUses, checkContents } from './authoring/checks.js';
export type { Region } from './regions.js';
export {
  checkCodeUses,
  type CodeBehindEntry,
  type CodeKind,
  type RegisteredCode,
  requireCodeBehind,
  requireControl,
} from './basics/registered-code.js';
export type { Reads, RenderContext } from './tree/render-context.js';
export * from './site-forms/index.js';
export { analyseTemplate, type TemplateRole } from './templates/analyse.js';
export {
  compileBlock,
  compileComponent,
  type CompiledLayout,
  type CompiledTemplate,
  compileLayout,
  isAnalysed,
  rememberAnalysis,
} from './compile.js';
export { listPlaceholders } from './templates/declarations.js';
export { ANY_NAME, mentionsIn } from './authoring/mentions.js';
export { exposedInside, renameInSource } from './templates/placeholder-names.js';
export {
  formerName,
  type Reach,
  type Rename,
  type RenamedSource,
  renameReads,
} from './authoring/rename-reads.js';
export { PHASES, Trace } from './basics/trace.js';
export {
  checkParameters,
  type PageRequest,
  type PageResponse,
  type Session,
  type Visitor,
} from './tree/visitor.js';
