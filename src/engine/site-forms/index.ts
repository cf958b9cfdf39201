export {
  ANSWER_LENGTHS,
  ENTRY_FIELDS,
  FORM,
  FORM_FIELD_TYPES,
  type FormDefinition,
  type FormField,
  SENT_PARAMETER,
  textsOfForm,
} from './definition.js';
export { formMarkup } from './form-markup.js';
export type { FormAnswer, FormEntry } from './review.js';
