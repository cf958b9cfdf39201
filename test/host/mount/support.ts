import { request as httpRequest } from 'node:http';
import { parse } from 'parse5';
import { useSite } from '../../support/app.js';

export const FRAME =
  '<!doctype html><html><head runat="server"></head><body><form runat="server">{{placeholder "main"}}</form></body></html>';
export const block = (source) => ({ type: 'template', source });

function elementsOf(node, found = []) {
  if (node.tagName)
    found.push({ ...Object.fromEntries(node.attrs.map(({ name, value }) => [name, value])), node });
  for (const child of node.childNodes ?? []) elementsOf(child, found);
  return found;
}

const textOf = (node) => node.value ?? (node.childNodes ?? []).map(textOf).join('');

/** A page as a browser without script has it. Controls are picked by the end of their name or id. */
class Shown {
  constructor(browser, path, { status, headers, bytes }) {
    Object.assign(this, { browser, path, status, headers, bytes, html: bytes.toString() });
    this.elements = elementsOf(parse(this.html));
    this.text = textOf(this.elements[0].node);
  }

  find(name) {
    const ends = (text) => text === name || [':', '$', '_', '@'].some((sign) => text?.endsWith(sign + name));
    const found = this.elements.find((element) => ends(element.name) || ends(element.id));
    if (found === undefined) throw new Error(`There is no "${name}" in ${this.html}`);
    return found;
  }

  valueOf(name) {
    return valuesOf(this.find(name)).join();
  }

  /** What the form would post. A typed `true` or `false` ticks a box. */
  fields(button, typed = {}) {
    const chosen = new Map(Object.entries(typed).map(([name, value]) => [this.find(name), value]));
    const fields = this.elements.flatMap((element) => {
      if (element.name === undefined || 'disabled' in element) return [];
      const isRival = [...chosen.keys()].some(({ type, name }) => type === 'radio' && name === element.name);
      const value = chosen.get(element) ?? (isRival ? false : valuesOf(element));
      return [value === true ? element.value : value === false ? [] : value]
        .flat()
        .map((one) => [element.name, one]);
    });
    return new URLSearchParams(button ? [...fields, [this.find(button).name, '']] : fields);
  }

  press(button, typed, headers) {
    return this.browser.post(this.path, this.fields(button, typed), headers);
  }
}

function valuesOf({ node, type, value = '', ...attributes }) {
  if (node.tagName === 'textarea') return [textOf(node).replaceAll('\n', '\r\n')];
  if (node.tagName === 'select') {
    const options = elementsOf(node).filter((option) => 'selected' in option && !('disabled' in option));
    return options.map((option) => option.value ?? textOf(option.node));
  }
  if (node.tagName !== 'input' || ['submit', 'image'].includes(type)) return [];
  return ['checkbox', 'radio'].includes(type) && !('checked' in attributes) ? [] : [value];
}

/** One visitor, with their cookies. */
export class Browser {
  cookies = new Map();

  constructor({ origin, host }) {
    Object.assign(this, { origin, host });
  }

  open(path = '/', headers = {}) {
    return this.send('GET', path, undefined, headers);
  }

  post(path, fields, headers = {}) {
    return this.send('POST', path, String(fields), {
      'content-type': 'application/x-www-form-urlencoded',
      ...headers,
    });
  }

  async send(method, path, body, given) {
    const cookie = Array.from(this.cookies, (pair) => pair.join('=')).join('; ');
    const headers = { ...(this.host && { host: this.host }), cookie, accept: 'text/html', ...given };
    const response = await new Promise((resolve, reject) => {
      httpRequest(this.origin, { method, path, headers }, resolve).on('error', reject).end(body);
    });
    for (const line of response.headers['set-cookie'] ?? [])
      this.cookies.set(...line.split(';')[0].split('='));
    const bytes = Buffer.concat(await response.toArray());
    return new Shown(this, path, { status: response.statusCode, headers: response.headers, bytes });
  }
}

/** An application for the file. `register` must be called while the tests are being declared. */
export function useFramework(config = {}, options = {}) {
  const codeBehind = {};
  const t = useSite({ ...options, config: { ...config, codeBehind } });
  t.config = { ...config, codeBehind };
  t.register = (type) => {
    const name = `Class${Object.keys(codeBehind).length}`;
    codeBehind[name] = type;
    return name;
  };
  /** Publishes a page at "/" whose one block is `source`, and opens it in a new browser. */
  t.show = async (codeBehind, source, { layout = FRAME, ...fields } = {}) => {
    await t.site.layout('frame', layout);
    t.page = await t.site.page('/', 'frame', { main: block(source) }, { codeBehind, ...fields });
    return new Browser(t.site).open();
  };
  t.lastError = () => t.app.log.findLast(({ level }) => level === 'error')?.err.message;
  return t;
}
