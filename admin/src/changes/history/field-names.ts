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
