/** All of the engine that the rest of the source may use. */
export { checkCodeUses, checkComponentCycle, checkComponentUses, checkContents } from './authoring/checks.js';
export {
  formerName,
  type Reach,
  type Rename,
  type RenamedSource,
  renameReads,
} from './authoring/rename-reads.js';
export {
  ANY_NAME,
  exposedInside,
  LAYOUT_HELPERS,
  layoutTagsOf,
  mentionsIn,
  renameInSource,
  translatableTextsOf,
  VOCABULARY,
} from './authoring/source-tags.js';
export {
  Fault,
  LifecycleError,
  outsideSource,
  RefusedRequest,
  TemplateError,
  withSuggestion,
} from './basics/errors.js';
export { encodeUrl, encodeUrlPart, escapeHtml, isSafeUrl } from './basics/escapers.js';
export { LIMITS } from './basics/limits.js';
export { resolveClientUrl } from './basics/errors.js';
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
export {
  type CodeBehindEntry,
  type CodeKind,
  type RegisteredCode,
  requireCodeBehind,
  requireControl,
} from './basics/registered-code.js';
export { PHASES, type Region, Trace } from './basics/trace.js';
export type { Json } from './basics/values.js';
export { blockLabel, BlockOutput } from './blocks.js';
export {
  analyseTemplate,
  compileBlock,
  compileComponent,
  compileLayout,
  isAnalysed,
  rememberAnalysis,
} from './compile.js';
export { Control, LiteralControl } from './controls/control.js';
export { CompositeControl, HtmlControl, HtmlImage } from './controls/html-control.js';
export { HtmlForm } from './controls/html-form.js';
export { HtmlHead, HtmlTitle } from './controls/html-head.js';
export { MasterPage } from './controls/master-page.js';
export { classOf, optionsOf, Page, type PageDefinition } from './controls/page.js';
export type { Scope, Template } from './controls/placeholders.js';
export { Repeater } from './controls/repeater.js';
export { handlerNamesOf } from './controls/template-control.js';
export { UserControl } from './controls/user-control.js';
export type {
  PageData,
  Reads,
  RecordKind,
  RecordReader,
  RenderEnvironment,
  SiteData,
} from './evaluation/template-context.js';
export { HtmlAnchor, HtmlButton } from './forms/buttons.js';
export { type HtmlField, HtmlInput, HtmlSelect, HtmlTextArea, type SelectOption } from './forms/fields.js';
export { ScriptManager, UpdatePanel, UPDATES_SCRIPT_PATH } from './forms/update-panel.js';
export { ValidationSummary, Validator } from './forms/validation.js';
export type { RenderedPage } from './lifecycle.js';
export { renderPage, runPage } from './render.js';
export {
  ANSWER_LENGTHS,
  ENTRY_FIELDS,
  FORM,
  FORM_FIELD_TYPES,
  type FormDefinition,
  type FormField,
  SENT_PARAMETER,
  textsOfForm,
} from './site/forms/definition.js';
export { formMarkup } from './site/forms/markup.js';
export type { FormAnswer, FormEntry } from './site/forms/review.js';
export { HIDES_PLACEHOLDER, INHERITED_CONTENT, type InheritedContent } from './site/inheritance.js';
export { TEXT_BLANK } from './site/languages.js';
export { highlight, tidySearchQuery } from './site/listings.js';
export { bestTranslation, fallbackChain, languageOf } from './site/locales.js';
export {
  croppedSize,
  endingOf,
  factsOf,
  fingerprintOf,
  formatsOf,
  type ImageFile,
  isImage,
  MEDIA,
  MEDIA_FOLDER,
  MediaAddresses,
  type MediaFile,
  RATIOS,
  type Size,
  sizeNameOf,
  type Variant,
  variantsOf,
} from './site/media/files.js';
export { FITTED, picture, withResponsiveImages } from './site/media/pictures.js';
export { ancestorPaths, feedPathOf, NOT_FOUND_PATH, PAGE_PARAMETER } from './site/pages.js';
export {
  FEED,
  type GuardedPage,
  isOpen,
  LISTING,
  type ListingKey,
  MENU,
  type MenuItem,
  PAGE_AT,
  type PageBranch,
  type PageSummary,
  SEARCH,
  type SearchHit,
  type SearchKey,
  type Slice,
  STRINGS,
  TRANSLATIONS,
  TREE,
  type TreeKey,
} from './site/records.js';
export type { TemplateRole } from './templates/analyse.js';
export { listPlaceholders } from './templates/declarations.js';
export { isSafePlace } from './templates/escaping.js';
export type { CompiledTemplate } from './templates/fragment.js';
export { type HtmlState, scanHtml, type Tag, TEXT_STATE } from './templates/html-scanner.js';
export {
  type AssetDefinition,
  assetNameIn,
  type ComponentDefinition,
  type LayoutDefinition,
  masterChain,
  requireAsset,
  requireComponent,
  type TemplateLibrary,
  unknownPlaceholder,
} from './templates/library.js';
export { compilePattern, VOID_ELEMENTS } from './templates/tags.js';
export type { CodeRuntime, ControlClass, RenderContext } from './tree/render-context.js';
export {
  checkParameters,
  type FormState,
  type PageRequest,
  type PageResponse,
  type Session,
  STATE_FIELD,
  type Submission,
  type Visitor,
} from './tree/visitor.js';
