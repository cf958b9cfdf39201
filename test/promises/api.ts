// What a client written against one OpenAPI document would find broken under another.
import { schemaBreaks } from './api-schemas.js';

const { describeApi } = await globalThis.loadNatively('../../dist/host/app/cms.js');

/** From the least to the most that a route can ask of its caller. */
const ROLES = ['anyone', 'viewer', 'editor', 'designer', 'administrator'];

export async function currentApi() {
  return `${JSON.stringify(await describeApi(), null, 2)}\n`;
}

export function apiBreaks(promisedText, currentText) {
  const documents = { old: JSON.parse(promisedText), now: JSON.parse(currentText) };
  const [routes, codes] = [routesOf(documents.now), problemCodesOf(documents.now)];
  return [
    ...[...routesOf(documents.old)].flatMap(([name, old]) =>
      routes.has(name)
        ? [...routeBreaks(old, routes.get(name), documents)].map((fault) => `${name}: ${fault}`)
        : [`${name} is gone`],
    ),
    ...[...problemCodesOf(documents.old)]
      .filter((code) => !codes.has(code))
      .map((code) => `the problem ${code} is gone`),
  ];
}

function routesOf({ paths }) {
  return new Map(
    Object.entries(paths).flatMap(([path, item]) =>
      Object.entries(item).map(([method, route]) => [`${method.toUpperCase()} ${path}`, route]),
    ),
  );
}

/** Each with its status. A refusal's description lists its codes in backticks. */
function problemCodesOf(document) {
  return new Set(
    [...routesOf(document).values()]
      .flatMap(({ responses }) => Object.entries(responses))
      .filter(([status]) => Number(status) >= 400)
      .flatMap(([status, { description }]) =>
        (description.match(/(?<=`)[a-z-]+(?=`)/g) ?? []).map((code) => `${status} ${code}`),
      ),
  );
}

function* routeBreaks(old, now, documents) {
  if (old.operationId !== now.operationId) yield `its operationId is no longer ${old.operationId}`;
  const [oldRole, role] = [old['x-least-role'], now['x-least-role']];
  if (role !== oldRole && (!ROLES.includes(role) || ROLES.indexOf(role) > ROLES.indexOf(oldRole)))
    yield `it now needs the role ${role}`;

  const [request, answer] = [true, false].map((isRequest) => ({ ...documents, isRequest }));
  yield* schemaBreaks(parametersOf(old), parametersOf(now), 'parameters', request);
  if (now.requestBody?.required && !old.requestBody?.required) yield 'a body is now required';
  yield* contentBreaks(old.requestBody, now.requestBody, 'body', request);

  for (const [status, response] of Object.entries(old.responses)) {
    const current = now.responses[status];
    if (current === undefined) {
      if (Number(status) < 400) yield `it no longer answers ${status}`;
      continue;
    }
    for (const header of Object.keys(response.headers ?? {}))
      if (current.headers?.[header] === undefined) yield `the answer's header ${header} is gone`;
    yield* contentBreaks(response, current, Number(status) < 400 ? 'answer' : 'problem', answer);
  }
}

/** As the schema of one object, so that the rules for fields hold for them too. */
function parametersOf({ parameters = [] }) {
  const keyOf = (parameter) => `${parameter.in}.${parameter.name}`;
  return {
    properties: Object.fromEntries(parameters.map((parameter) => [keyOf(parameter), parameter.schema])),
    required: parameters.filter(({ required }) => required).map(keyOf),
  };
}

function* contentBreaks(old, now, place, context) {
  for (const [type, { schema }] of Object.entries(old?.content ?? {})) {
    if (now?.content?.[type] === undefined) yield `${place} is no longer ${type}`;
    else yield* schemaBreaks(schema, now.content[type].schema, place, context);
  }
}
