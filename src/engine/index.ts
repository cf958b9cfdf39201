export { LAYOUT_HELPERS, layoutTagsOf, translatableTextsOf, VOCABULARY } from './authoring.js';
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
} from './definitions.js';
export type { CodeBehindClasses, CodeRuntime, ControlClass, RenderEnvironment } from './environment.js';
export {
  Fault,
  LifecycleError,
  outsideSource,
  RefusedRequest,
  TemplateError,
  withSuggestion,
} from './errors.js';
export { encodeUrl, encodeUrlPart, escapeHtml, isSafeUrl } from './escaping/escapers.js';
export { type HtmlState, scanHtml, type Tag, TEXT_STATE, URL_ATTRIBUTES } from './escaping/html-scanner.js';
export { isSafePlace } from './escaping/positions.js';
export { HtmlAnchor, HtmlButton } from './forms/buttons.js';
export { type FormState, STATE_FIELD, type Submission } from './forms/form-state.js';
export { HtmlForm } from './forms/html-form.js';
export { HtmlInput, HtmlTextArea } from './forms/html-input.js';
export type { HtmlField } from './forms/html-field.js';
export { HtmlSelect, type SelectOption } from './forms/html-select.js';
export { ScriptManager, UpdatePanel, UPDATES_SCRIPT_PATH } from './forms/update-panel.js';
export { ValidationSummary, Validator } from './forms/validator.js';
export { handlerNamesOf } from './handlers.js';
export { ASSET_PREFIX, assetNameIn, requireAsset } from './helpers/assets.js';
export { TEXT_BLANK } from './helpers/languages.js';
export { highlight, tidySearchQuery } from './helpers/search.js';
export { CompositeControl, HtmlControl } from './html/html-control.js';
export { HtmlHead, HtmlTitle } from './html/html-head.js';
export { HtmlImage } from './html/html-image.js';
export { compilePattern, VOID_ELEMENTS } from './html/tags.js';
export { bestTranslation, fallbackChain, languageOf } from './languages.js';
export { classOf, optionsOf, type RenderedPage, renderPage, runPage } from './lifecycle.js';
export { LIMITS } from './limits.js';
export { ancestorPaths, feedPathOf, NOT_FOUND_PATH, PAGE_PARAMETER, resolveClientUrl } from './locations.js';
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
} from './names.js';
export {
  CLIENT_ID_MODES,
  DEFAULT_PAGE_OPTIONS,
  type PageOptions,
  problemWithOptions,
  RESPONSE_ENCODINGS,
  SESSION_MODES,
} from './page-options.js';
export { isPromise } from './pending.js';
export {
  bindProperties,
  checkProperties,
  checkValue,
  FIELD_TYPES,
  type PropertyDefinition,
  type PropertyValues,
} from './properties.js';
export * from './records/page-records.js';
export type { RecordKind, RecordReader } from './records/records.js';
export { checkComponentCycle, checkComponentUses, checkContents } from './references.js';
export type { Region } from './regions.js';
export {
  checkCodeUses,
  type CodeBehindEntry,
  type CodeKind,
  type RegisteredCode,
  requireCodeBehind,
  requireControl,
} from './registered-code.js';
export type { Reads, RenderContext } from './render-context.js';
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
} from './templates/compile.js';
export { listPlaceholders } from './templates/declarations.js';
export { ANY_NAME, mentionsIn } from './templates/mentions.js';
export { exposedInside, renameInSource } from './templates/placeholder-names.js';
export {
  formerName,
  type Reach,
  type Rename,
  type RenamedSource,
  renameReads,
} from './templates/rename-reads.js';
export { PHASES, Trace } from './trace.js';
export {
  checkParameters,
  type PageRequest,
  type PageResponse,
  type Session,
  type Visitor,
} from './visitor.js';
