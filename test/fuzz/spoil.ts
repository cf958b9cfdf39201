/** Finds the places of a request, from its operation in the OpenAPI document, and what can be put in each. */
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { badValuesFor, BROKEN_ENCODINGS, Raw, TEXTS, toJson, toUrlPart } from './bad-values.js';
import { damaged } from './mutations.js';
import { runs } from './run.js';

/** The weight of a place that all operations read with the same code. */
const SELDOM = 0.15;
const TAG_VERSIONS = ['1.1', '0.0', '999999999.999999999', '9999999999.1'];
const CONTENT_TYPES = [
  '',
  '/',
  'text/plain',
  'multipart/form-data',
  'application/json; charset=utf-7',
  'a/b; charset=',
];
const ENCODINGS = ['gzip', 'br', 'deflate', 'constructor', 'identity, identity'];
const NOT_JSON = [
  '',
  ' ',
  '{',
  '\0',
  '\xff\xfe{',
  '\xef\xbb\xbf',
  '\xc3(',
  '{"a":1,"a":2}',
  'null',
  '"\\ud800',
];

/** Each place is {where, values, weight, put}. `put(request, value)` gives a copy of a good request with that one change. */
export function placesOf({ parameters, requestBody }, request, schemas) {
  const json = requestBody?.content['application/json']?.schema;
  const resolve = (schema, value) => resolved(schema, value, schemas);
  return [
    ...parameters.map((parameter) => parameterPlace(parameter, request)),
    queryPlace(parameters),
    ...(requestBody === undefined ? [] : bodyPlaces(request.body)),
    ...(requestBody?.content['application/zip'] ? entryPlaces(request.body) : []),
    ...(json === undefined ? [] : jsonPlaces(json, request.body, 'body', resolve)).map(
      ({ put, ...place }) => ({
        ...place,
        put: (good, value) => ({ ...good, body: put(good.body, value) }),
      }),
    ),
  ];
}

function parameterPlace({ name, in: part, schema }, request) {
  const tags = TAG_VERSIONS.map((versions) => (good) => `"${good.id?.slice(0, 8)}.${versions}.a"`);
  const values = badValuesFor(schema, request[part]?.[name], { name, isJson: false });
  return {
    where: `${part} ${name}`,
    weight: name === 'site' || name === 'limit' || part === 'header' ? SELDOM : name === 'cursor' ? 2 : 1,
    values: name === 'If-Match' ? [...tags, undefined, ...TEXTS.slice(0, 12)] : values,
    put: (good, value) => ({
      ...good,
      [part]: { ...good[part], [name]: typeof value === 'function' ? value(good) : value },
    }),
  };
}

function queryPlace(parameters) {
  const names = [
    'site',
    ...parameters.filter((parameter) => parameter.in === 'query').map(({ name }) => name),
  ];
  return {
    where: 'query',
    weight: SELDOM,
    values: [
      ...names.flatMap((name) => [`${name}=1&${name}=2`, `${name}[a]=1`, name]),
      ...['__proto__=1', '__proto__[polluted]=1', 'constructor=1', '=', '&'.repeat(2_000)],
      ...BROKEN_ENCODINGS.map((raw) => `${toUrlPart(raw)}=1`),
    ],
    put: (good, tail) => ({ ...good, tail }),
  };
}

function bodyPlaces(body) {
  const header = (name, values) => ({
    where: `header ${name}`,
    weight: SELDOM,
    values,
    put: (good, value) => ({ ...good, header: { ...good.header, [name]: value } }),
  });
  const isFile = Buffer.isBuffer(body);
  const bytes = NOT_JSON.map((text) => Buffer.from(text, 'latin1'));
  const put = (good, value) => ({ ...good, body: value });
  return [
    header('Content-Type', CONTENT_TYPES),
    header('Content-Encoding', ENCODINGS),
    { where: 'bytes', weight: isFile ? 1 : SELDOM, values: bytes, put },
    ...(isFile ? [{ where: 'file', weight: 12, values: fc.sample(damaged(body), runs(12)), put }] : []),
  ];
}

/** In a sound archive: each entry's name, its folder, and the quoted values in its text. */
function entryPlaces(zip) {
  const files = unzipSync(zip);
  const values = TEXTS.map((text) => text.slice(0, 2_500));
  const withEntry = (good, path, newPath, bytes) => {
    const entries = Object.entries(files).map((entry) => (entry[0] === path ? [newPath, bytes] : entry));
    return { ...good, body: Buffer.from(zipSync(Object.fromEntries(entries), { level: 0 })) };
  };
  return Object.entries(files).flatMap(([path, bytes]) => {
    const pieces = Buffer.from(bytes).toString().split('"');
    const places = {
      name: (good, text) =>
        withEntry(
          good,
          path,
          path.replace(/[^/.]+(?=\.\w+$)/, () => text),
          bytes,
        ),
      folder: (good, text) =>
        withEntry(
          good,
          path,
          path.replace(/(?:[^/]+\/)?(?=[^/]+$)/, () => `${text}/`),
          bytes,
        ),
    };
    for (let at = 1; at < pieces.length; at += 2)
      places[pieces[at]] = (good, text) =>
        withEntry(good, path, path, Buffer.from(pieces.with(at, text).join('"')));
    return Object.entries(places).map(([part, put]) => ({
      where: `${path} ${part}`,
      weight: 0.3,
      values,
      put,
    }));
  });
}

/** The value itself, each member that it has or that its schema allows, and the names of its members. */
function jsonPlaces(declared, value, where, resolve) {
  const schema = resolve(declared, value);
  const name = where.split('.').at(-1);
  const own = { where, values: badValuesFor(schema, value, { name, isJson: true }), put: (_, bad) => bad };
  if (typeof value !== 'object' || value === null) return [own];

  const keys = [...new Set([...Object.keys(schema.properties ?? {}), ...Object.keys(value)])];
  const isUniform = new Set(keys.map((key) => resolve(schema.items, value[key]))).size === 1;
  const members = keys.flatMap((key) => {
    const inner = schema.properties?.[key] ?? schema.items ?? schema.additionalProperties;
    return jsonPlaces(inner, value[key], `${where}.${key}`, resolve).map(({ put, weight = 1, ...place }) => ({
      ...place,
      // Items of one schema share their turns.
      weight: Array.isArray(value) && isUniform ? weight / value.length : weight,
      put: (good, bad) => Object.assign(structuredClone(good), { [key]: put(good[key], bad) }),
    }));
  });
  if (Array.isArray(value)) return [own, ...members];
  const isRecord = schema.properties === undefined;
  const names = {
    where: `${where} (a key)`,
    weight: isRecord ? 2 : SELDOM,
    values: TEXTS,
    put: (good, key) => ({ ...good, [key]: Object.values(good)[0] ?? 'a' }),
  };
  return [own, names, ...members];
}

/** Follows references, and picks the alternative that the value is of. */
function resolved(schema, value, schemas) {
  if (typeof schema !== 'object') return {};
  if (schema.$ref) return resolved(schemas[schema.$ref.split('/').at(-1)], value, schemas);
  const choices = (schema.oneOf ?? schema.anyOf ?? schema.allOf)?.map((one) => resolved(one, value, schemas));
  if (choices === undefined) return schema;
  const type = Array.isArray(value) ? 'array' : typeof value;
  const fits = (one) => one.type === type && (one.properties?.type?.enum.includes(value.type) ?? true);
  return choices.find(fits) ?? choices[0];
}

export function describeValue(value) {
  if (typeof value === 'function') return 'a forged tag';
  const text = Buffer.isBuffer(value) ? value.toString('latin1') : value instanceof Raw ? value.text : value;
  return String(toJson(text)).slice(0, 60);
}
