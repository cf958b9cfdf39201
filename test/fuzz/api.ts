import { runInThisContext } from 'node:vm';
import { PROBLEM_STATUS } from '../../src/platform/http/problem.js';
import { ADMIN_TOKEN } from '../support/app.js';
import { validatorOf } from '../support/openapi.js';
import { toJson, toUrlPart } from './bad-values.js';
import { exchange, loggedErrors } from './exchange.js';

const LONGEST_DETAIL = 5_000;

/** The server runs outside the context that jest gives a test, and has an `Object` of its own. */
const ServerObject = runInThisContext('Object');
const inheritedNames = () =>
  [ServerObject, ServerObject.prototype].flatMap(Object.getOwnPropertyNames).join();
const INHERITED_AT_START = inheritedNames();

/** Calls operations of the running application, and holds each answer against its OpenAPI document. */
export class Api {
  faults = new Map();
  counts = { requests: 0, accepted: 0, visits: 0 };
  #validators = new Map();

  constructor(app, document, receiverOrigin) {
    Object.assign(this, { app, receiverOrigin, schemas: document.components.schemas });
    this.operations = Object.entries(document.paths).flatMap(([template, item]) =>
      Object.entries(item).map(([method, operation]) => ({
        ...operation,
        template,
        method: method.toUpperCase(),
      })),
    );
  }

  /** `request` is {path, query, header, body, tail}, and `label` says in a fault what was special about it. */
  async call(operation, request, label) {
    const { path, query, header, body, tail } = request;
    this.#checkWebhookAddress(operation, body);
    const pairs = Object.entries(query).filter(([, value]) => value !== undefined);
    const search = [...pairs.map(([name, value]) => `${name}=${toUrlPart(value)}`), tail]
      .filter(Boolean)
      .join('&');
    const answer = await exchange(this.app.origin, {
      method: operation.method,
      target: `${operation.template.replace(/\{(\w+)\}/g, (_, name) => toUrlPart(path[name]))}?${search}`,
      header: {
        Authorization: `Bearer ${ADMIN_TOKEN}`,
        'Content-Type': Object.keys(operation.requestBody?.content ?? {})[0],
        ...header,
      },
      body: Buffer.isBuffer(body) ? body : toJson(body),
    });
    const isAccepted = answer.status >= 200 && answer.status < 300;
    this.counts.requests++;
    this.counts.accepted += Number(isAccepted);
    // With an empty part, the path is another operation's.
    const isOwn = !Object.values(path).includes('');
    const fault = this.#failureOf(answer) ?? (isOwn ? this.#departureOf(answer, operation) : undefined);
    if (fault !== undefined) this.note(`${operation.operationId}: ${fault}`, label);
    return { ...answer, isAccepted };
  }

  /** `request` is {method, target, header, body}. */
  async visit({ host }, request, label) {
    const answer = await exchange(this.app.origin, { ...request, header: { Host: host, ...request.header } });
    this.counts.visits++;
    const fault = this.#failureOf(answer);
    if (fault !== undefined) this.note(`A visit: ${fault}`, `${request.target.slice(0, 80)} with ${label}`);
    return answer;
  }

  /** Keeps the first cause of each fault. */
  note(fault, cause) {
    if (!this.faults.has(fault)) this.faults.set(fault, `${fault} <- ${cause}`);
  }

  takeFaults() {
    const faults = [...this.faults.values()];
    this.faults.clear();
    return faults;
  }

  #failureOf({ status, text }) {
    const [logged] = loggedErrors(this.app);
    if (logged !== undefined) return logged;
    if (status === 0 || status >= 500) return `${status} ${text.slice(0, 100)}`;
    return inheritedNames() === INHERITED_AT_START ? undefined : 'Object or its prototype was changed';
  }

  #departureOf({ status, headers, text }, { responses }) {
    const declared = responses[status];
    if (declared === undefined) return `${status} is not declared: ${/"code":"(.*?)"/.exec(text)?.[1]}`;
    if (status === 204 || declared.content['application/octet-stream']) return undefined;
    const type = headers['content-type']?.split(';')[0];
    if (declared.content[type] === undefined) return `${status} came as ${type}`;
    if (!type.endsWith('json')) return undefined;

    const body = JSON.parse(text);
    const [issue] = this.#validatorOf(declared.content[type].schema).safeParse(body).error?.issues ?? [];
    if (issue !== undefined)
      return `${status} breaks its schema at ${issue.path.join('.')}: ${issue.message}`;
    if (/\\ud[89a-f]/.test(text.replaceAll('\\\\', ''))) return `${status} holds half of a surrogate pair`;
    if (status < 400) return undefined;
    if (body.detail.length > LONGEST_DETAIL) return `${body.code} repeats a long value whole`;
    const isOwnCode = Object.hasOwn(PROBLEM_STATUS, body.code);
    // Other codes are the engine's or an importer's.
    const isListed = isOwnCode ? declared.description.includes(`\`${body.code}\``) : status === 422;
    return isListed ? undefined : `${status} is declared without ${body.code}`;
  }

  #validatorOf(schema) {
    const key = JSON.stringify(schema);
    if (!this.#validators.has(key)) this.#validators.set(key, validatorOf(schema, this.schemas));
    return this.#validators.get(key);
  }

  /** A webhook is the one thing that makes the server connect to an address from a request. */
  #checkWebhookAddress({ template }, body) {
    const url =
      template.startsWith('/api/webhooks') && typeof body?.url === 'string' && URL.parse(body.url.trim());
    if (url && url.host !== '' && url.origin !== this.receiverOrigin)
      throw new Error(`A webhook may lead only to the test's own receiver, and not to ${url.origin}.`);
  }
}
