import { SaxesParser } from 'saxes';
import { excerpt, type Report } from '../../conversion/report.js';
import type { SourceText } from '../../reading/text-reader.js';

const DEEPEST = 100;

/** Names are in lower case. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  readonly line: number;
  text: string;
}

/** As much of the root element as can be read. The first fault is reported. No entity is expanded but XML's own. */
export function parseXml({ path, text }: SourceText, report: Report): { root: XmlElement; isSound: boolean } {
  const document: XmlElement = { name: '', attributes: new Map(), children: [], line: 1, text: '' };
  const open = [document];
  const parser = new SaxesParser();
  const state = { isSound: true };
  const addText = (added: string): void => void ((open.at(-1) ?? document).text += added);
  parser.on('error', ({ message }) => {
    const cause = excerpt(message.replace(/^[\d:]+ |\.$/g, ''));
    if (state.isSound)
      report.warn(
        'invalid-xml',
        { file: path, line: parser.line },
        `It is not valid XML (${cause}), and may have been read only in part. Correct it.`,
      );
    state.isSound = false;
  });
  parser.on('opentag', ({ name, attributes }) => {
    const lowered = new Map(Object.entries(attributes).map(([key, value]) => [key.toLowerCase(), value]));
    const element = {
      name: name.toLowerCase(),
      attributes: lowered,
      children: [],
      line: parser.line,
      text: '',
    };
    if (open.length < DEEPEST) open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(text.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1')).close();
  return { root: document.children[0] ?? document, ...state };
}

/** `path` is names with "/" between them. */
export function select(from: XmlElement, path: string): XmlElement[] {
  return path
    .split('/')
    .reduce(
      (found, name) => found.flatMap(({ children }) => children.filter((child) => child.name === name)),
      [from],
    );
}
