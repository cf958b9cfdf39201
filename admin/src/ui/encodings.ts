const SCRIPTS = {
  'windows-1252': 'Western European',
  macintosh: 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  gbk: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  'euc-kr': 'Korean',
};

/** The choices for an uploaded file that is not Unicode. */
export const FILE_ENCODINGS = Object.entries(SCRIPTS).map(([value, script]) => ({
  value,
  label: `${script} (${value})`,
}));
