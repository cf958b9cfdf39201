export {
  ANSWER_LENGTHS,
  ENTRY_FIELDS,
  FORM,
  FORM_FIELD_TYPES,
  type FormDefinition,
  type FormField,
  SENT_PARAMETER,
  textsOfForm,
} from '../site/forms/definition.js';
export { formMarkup } from '../site/forms/markup.js';
export type { FormAnswer, FormEntry } from '../site/forms/review.js';
