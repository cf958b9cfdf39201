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

export const UNREAD_XML = { root: elementOf('', {}, 1), isSound: false };

function elementOf(name: string, written: Readonly<Record<string, string>>, line: number): XmlElement {
  const attributes = new Map(Object.entries(written).map(([key, value]) => [key.toLowerCase(), value]));
  return { name: name.toLowerCase(), attributes, children: [], line, text: '' };
}

/** As much of the root element as can be read. The first fault is reported. No entity is expanded but XML's own. */
export function parseXml({ path, text }: SourceText, report: Report): { root: XmlElement; isSound: boolean } {
  const document = elementOf('', {}, 1);
  const open = [document];
  const parser = new SaxesParser();
  const state = { isSound: true };
  const addText = (added: string): void => void ((open.at(-1) ?? document).text += added);
  parser.on('error', ({ message }) => {
    const cause = excerpt(message.replace(/^[\d:]+ |\.$/g, ''));
    const finding = `It is not valid XML (${cause}), and may have been read only in part. Correct it.`;
    if (state.isSound) report.warn('invalid-xml', { file: path, line: parser.line }, finding);
    state.isSound = false;
  });
  parser.on('opentag', ({ name, attributes }) => {
    const element = elementOf(name, attributes, parser.line);
    if (open.length < DEEPEST) open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(text.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1')).close();
  return { root: document.children[0] ?? document, ...state };
}

/** `path` is names with "/" between them. A "*" stands for any. */
export function select(from: XmlElement, path: string): XmlElement[] {
  let found = [from];
  for (const step of path.split('/'))
    found = found.flatMap(({ children }) => children.filter(({ name }) => name === step || step === '*'));
  return found;
}
