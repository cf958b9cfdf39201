/** The package's whole surface. The manual describes each name. */
export {
  CompositeControl,
  Control,
  HtmlAnchor,
  HtmlButton,
  HtmlControl,
  type HtmlField,
  HtmlForm,
  HtmlHead,
  HtmlImage,
  HtmlInput,
  HtmlSelect,
  HtmlTextArea,
  HtmlTitle,
  type Json,
  LiteralControl,
  MasterPage,
  Page,
  type PageOptions,
  type PageRequest,
  type PageResponse,
  Repeater,
  ScriptManager,
  type SelectOption,
  type Session,
  UpdatePanel,
  UserControl,
  ValidationSummary,
  Validator,
} from './engine/index.js';
export { MasterpageModule } from './host/mount/masterpage.module.js';
export type { MasterpageConfig, MasterpageOptions } from './host/mount/options.js';
export { type TemplateOptions, TemplateResult } from './host/mount/template-result.js';
export { mapRoute, urlFor } from './host/mount/typed-routes.js';
export { UsesLayout } from './host/mount/uses-layout.js';
