import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { parse } from 'parse5';
import { ZipFile } from 'yazl';

/** `files` maps paths to text or bytes. */
export function zipOf(files, optionsOf = () => ({})) {
  const zip = new ZipFile();
  for (const [path, content] of Object.entries(files))
    zip.addBuffer(Buffer.from(content), path, { compress: false, ...optionsOf(path) });
  zip.end();
  return buffer(zip.outputStream);
}

export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path)]));
}

/** Sends files, or a zip of them, and waits. It publishes unless told otherwise. */
export async function send(site, files, options = {}) {
  const query = new URLSearchParams({ wait: true, publish: true, ...options });
  const zip = Buffer.isBuffer(files) ? files : await zipOf(files);
  return site.call('post', `/api/imports?${query}`, zip, { 'Content-Type': 'application/zip' });
}

/** The report of an import that must be taken. */
export async function importSite(site, files, options) {
  const { status, body, text } = await send(site, files, options);
  if (status !== 201) throw new Error(`The import answered ${status}: ${text}`);
  return body;
}

export const master = (body = '', head = '', directive = '') =>
  `<%@ Master Language="C#" ${directive} %>\n<!DOCTYPE html>\n<html><head runat="server"><title></title>${head}</head>\n` +
  `<body>${body}<asp:ContentPlaceHolder ID="Main" runat="server" /></body></html>`;

/** Its content begins on line 2. */
export const page = (content, directive = '') =>
  `<%@ Page ${directive} Language="C#" MasterPageFile="~/Site.master" %>\n` +
  `<asp:Content ContentPlaceHolderID="Main" runat="server">${content}</asp:Content>`;

/** The comparison that test/transfer/import/conformance/README.md prescribes. */
export function treeOf(html) {
  const simplify = ({ nodeName, value, data, attrs = [], childNodes = [] }) => {
    if (nodeName === '#text') return value.replace(/\s+/g, ' ').trim();
    const attributes = Object.fromEntries(attrs.map((one) => [one.name, one.value]));
    if (attributes.name?.startsWith('__')) return '';
    return { nodeName, data, attributes, children: childNodes.map(simplify).filter((child) => child !== '') };
  };
  return simplify(parse(html));
}

export const bodyOf = (html) => /<body[^>]*>([^]*)<\/body>/.exec(html)[1].trim();

/** Each problem as "code file:line". */
export const placesOf = ({ problems }) =>
  problems.map(({ code, file, line }) => `${code} ${file}${line === null ? '' : `:${line}`}`);
