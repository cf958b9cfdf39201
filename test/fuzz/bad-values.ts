/** What takes the place of a good value. None is a URL with a host, so none can lead to a connection. */

/** Goes out as it is written, with no quoting or encoding. */
export class Raw {
  constructor(text) {
    this.text = text;
  }

  toJSON() {
    return `raw:${this.text}:raw`;
  }
}

export const toJson = (value) => JSON.stringify(value)?.replace(/"raw:(.*?):raw"/g, '$1');

/** A lone surrogate goes as the three bytes that no UTF-8 decoder takes. */
export function toUrlPart(value) {
  if (value instanceof Raw) return value.text;
  // Node refuses a head of 16 KB before the application sees it.
  const text = (typeof value === 'string' ? value : toJson(value)).slice(0, 1_500);
  return text.replace(/\p{Cs}|[^]/gu, (sign) =>
    sign.isWellFormed() ? encodeURIComponent(sign) : '%ED%A0%80',
  );
}

/** HTTP has no way to send a control character in a header. */
export function toHeader(value) {
  const text = value instanceof Raw ? value.text : String(value);
  return Buffer.from(text.slice(0, 3_000))
    .toString('latin1')
    .replace(/[^ -~\x80-\xff]/g, encodeURIComponent);
}

export const INHERITED_NAMES = [
  '__proto__',
  'constructor',
  'prototype',
  'toString',
  'valueOf',
  'hasOwnProperty',
  'toJSON',
  'then',
  'length',
];

/** Three bytes each, in an order that Postgres cannot compress into an index entry. */
const wide = (length) =>
  Array.from({ length }, (_, at) => String.fromCodePoint(0x4e00 + ((at * at * 7919 + at) % 20_000))).join('');

export const NUMERALS = [
  ...['0', '-0', '-1', '0.5', '1e-400', '1e21', '1e308', '1e400', '-1e400', '2147483647', '2147483648'],
  ...['-2147483649', '9007199254740991', '9007199254740993', '9223372036854775808', '9'.repeat(400)],
];

const DATES = [
  ...['0000-01-01T00:00:00Z', '0001-01-01T00:00:00+23:59', '1000-01-01T00:00:00+23:59', '0000-01-01'],
  ...['9999-12-31T23:59:59-23:59', '+275760-09-13T00:00:00Z', '-000001-01-01', '2031-02-30T24:00:60Z'],
  `2029-01-01T00:00:00.${'9'.repeat(15)}Z`,
];

export const TEXTS = [
  ...INHERITED_NAMES,
  ...[
    '',
    ' ',
    '\0',
    'a\0b',
    '\ud800',
    'a\udfffb',
    '\uffff',
    '\ufeff',
    '\u202e',
    '\u0301',
    'a\r\nb: c',
    '\x7f',
  ],
  ...['%', '%00', '%ED%A0%80', '\\', '_%\\', "'", '"', "a' & !:* (", '$&$`', '{{', '{{x}}', '<', '</script>'],
  ...['.', '..', '/', '//', '/../..', '/a/./b', '/api', '/404', '/__proto__', '~/', '#', '?', '*', 'null'],
  ...['http://', 'https://[', 'javascript:0', 'asset:.css', 'en-u-nu-x', 'und', '+23:59', 'İß', '😀'],
  ...['-1', '1e400', '2147483648', '9223372036854775808', 'NaN', ...DATES.slice(0, 5)],
  '00000000-0000-0000-0000-000000000000',
  'AAAAAAAA-AAAA-4AAA-8AAA-AAAAAAAAAAAA',
  ...['a'.repeat(100_000), `a${'😀'.repeat(1_500)}`, `/${wide(660)}`, '/a'.repeat(999), 'ΐ'.repeat(100)],
];

export const BROKEN_ENCODINGS = ['%', '%zz', '%00', '%C3', '%C0%AF', '%ED%A0%80', '%2F', '%2e%2e'].map(
  (text) => new Raw(text),
);

const nested = (depth, open, close) => new Raw(`${open.repeat(depth)}1${close.repeat(depth)}`);

const OTHER_TYPES = [
  ...[
    null,
    true,
    1,
    'a',
    [],
    {},
    [null],
    [[]],
    { constructor: 1, toString: 1 },
    { ['__proto__']: { polluted: 1 } },
  ],
  ...[
    { constructor: { prototype: { polluted: 1 } } },
    { length: 1e9 },
    nested(25, '[', ']'),
    nested(50_000, '[', ']'),
  ],
];

const CURSORS = [
  ...TEXTS,
  ...NUMERALS,
  '9'.repeat(15),
  `${'9'.repeat(13)} 00000000-0000-0000-0000-000000000000`,
].map((key) => Buffer.from(key.slice(0, 1_000)).toString('base64url'));

const USUAL_CULPRITS = ['a\0b', '\ud800', '%ED%A0%80', '1e400', '2147483648', '__proto__'];

/** Every run has many of these. Most are refused, which costs little. */
export const isUsualCulprit = (value) => USUAL_CULPRITS.includes(value instanceof Raw ? value.text : value);

/** Values at the edges that the schema states, and the good value with something stuck to it. */
function nearMisses({ enum: choices = [], minimum, maximum, maxLength, maxItems }, good) {
  const values = [...choices, minimum, maximum].filter((value) => value !== undefined);
  if (maxLength <= 10_000)
    values.push(wide(maxLength), 'ΐ'.repeat(maxLength), `a${'😀'.repeat(maxLength / 2 - 1)}`);
  if (typeof good === 'string')
    values.push(
      good.toUpperCase(),
      ...['\0', '\ud800', ' ', '/', '\\', wide(1_400)].map((end) => good + end),
    );
  if (Array.isArray(good))
    values.push([...good, ...good], Array(Math.min(maxItems ?? 200, 200)).fill(good[0]));
  return values;
}

/** For a place with this schema and this good value. `isJson` is false in a URL, where all is text. */
export function badValuesFor(schema, good, { name, isJson }) {
  const numbers = NUMERALS.map((text) => new Raw(text));
  const texts = schema.format === 'date-time' || name === 'date' ? [...DATES, ...INHERITED_NAMES] : TEXTS;
  const byType = {
    integer: numbers,
    number: numbers,
    boolean: [true, false],
    array: [],
    object: [],
    string: schema.enum ? INHERITED_NAMES : texts,
  };
  return [
    ...nearMisses(schema, good),
    ...(name === 'cursor' ? CURSORS : (byType[schema.type] ?? [...texts, ...numbers])),
    ...(isJson ? [undefined, ...OTHER_TYPES] : BROKEN_ENCODINGS),
  ];
}
