/** Editors upload media and may not write script. The server's headers see to that, and a file server sends none. */
import { decodeXML } from 'entities';
import { lookup } from 'mime-types';

const SCRIPTED = [
  /<(?:[^\s<>:]{1,100}:)?(?:script|handler|i?frame|embed|object|base|meta|form)[\s/>]/i,
  /[\s"']on[a-z]+\s*=/i,
  /j\s*a\s*v\s*a\s*s\s*c\s*r\s*i\s*p\s*t\s*:/i,
  // These could put any of the above together out of sight, as could an encoding with escape sequences.
  /<\?xml-stylesheet|<!ATTLIST|<!ENTITY[^>]{0,2000}[<&%]|(?:href|to|from|by|values)\s*=\s*(?:"[^"]*|'[^']*)&(?!amp;)[^\s#&;"']+;/i,
  new RegExp(String.fromCharCode(0x1b)),
];

/** Whether a file server would send a file of this name as a document, in which script can run. */
export function opensAsDocument(path: string): boolean {
  return /[/+](?:html|xml|rfc822)$/.test(lookup(path) || '');
}

/** True of all HTML, and of any SVG or XML that may hold script. */
export function mayRunScript(path: string, bytes: Buffer): boolean {
  if (!(lookup(path) || '').endsWith('xml')) return true;
  // Without its zero bytes, UTF-16 reads as ASCII does.
  const text = bytes.toString('latin1').replaceAll('\0', '');
  return [text, decodeXML(text)].some((reading) => SCRIPTED.some((pattern) => pattern.test(reading)));
}
