/** Stored values as plain text, for showing two versions of them. */
import { blocksIn, fullNameOf, isBlockList, typeOf } from '../../editors/blocks/blocks';
import { propertyLines } from '../../editors/blocks/properties';

const FIELD_NAMES: Partial<Record<string, string>> = {
  placeholderCount: 'Numbered placeholders',
  locale: 'Language',
  codeBehind: 'Code-behind',
  'options.theme': 'Theme',
  'options.session': 'Session state',
  'options.validateRequest': 'Request validation',
  'options.encoding': 'Response encoding',
  'options.clientIdMode': 'Client ids',
};

/** "Title" for `title`, "Content of main" for `contents.main`. */
export function fieldName(field: string): string {
  if (field.startsWith('contents.')) return `Content of ${field.slice('contents.'.length)}`;
  if (field.startsWith('unplaced.')) return `Unplaced content of ${field.split('.').at(-1) ?? ''}`;
  return FIELD_NAMES[field] ?? field.charAt(0).toUpperCase() + field.slice(1);
}

/** With `markup`, rich text is given as HTML, which shows a changed link or emphasis too. */
export function valueText(value: unknown, markup = false): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'On' : 'Off';
  if (!isBlockList(value)) return propertyLines(value).join('\n');
  return blocksIn(value)
    .map((block) => {
      const type = typeOf(block);
      return `${type.isRichText === true ? '' : `[${fullNameOf(block)}]\n`}${type.text(block, markup)}`;
    })
    .join('\n\n');
}
