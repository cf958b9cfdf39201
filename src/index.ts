/** The package's whole surface. The manual describes each name. */
export {
  CompositeControl,
  Control,
  HtmlAnchor,
  HtmlButton,
  HtmlControl,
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
  Repeater,
  ScriptManager,
  UpdatePanel,
  UserControl,
  ValidationSummary,
  Validator,
} from './engine/index.js';
export { MasterpageModule } from './hosting/masterpage.module.js';
export type { MasterpageConfig, MasterpageOptions } from './hosting/options.js';
export { TemplateResult } from './hosting/template-result.js';
export { mapRoute, urlFor } from './hosting/typed-routes.js';
export { UsesLayout } from './hosting/uses-layout.js';
