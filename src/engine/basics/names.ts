import { distance } from 'fastest-levenshtein';
import { Fault, type TemplateErrorCode } from './errors.js';
import { LIMITS } from './limits.js';

/** A name as its author spelled it, with the key it is compared by. */
export interface Name {
  readonly name: string;
  readonly key: string;
}

/** Longer than any name or path. Normalising takes quadratic time on a long run of combining marks. */
const LONGEST_FOLDED = 4_000;
const IDENTIFIER = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u;
const PLAIN_ASCII = /^[ -~]*$/;

const MOST_REMEMBERED_KEYS = 10_000;
const keysByName = new Map<string, string>();
const numberedNames: (Name | undefined)[] = [];

/** The form in which names and paths are compared: without regard to letter case, in any script. */
export function foldCase(text: string): string {
  if (text.length > LONGEST_FOLDED || PLAIN_ASCII.test(text)) return text.toLowerCase();
  // The round trip unites ß with ss and the two sigmas; dropping the dot unites Turkish İ with i.
  const folded = text.normalize('NFD').toLowerCase().toUpperCase().toLowerCase();
  return folded
    .replaceAll('ς', 'σ')
    .replace(/i\u0307+/g, 'i')
    .normalize('NFC');
}

export function toName(name: string): Name {
  return { name, key: foldCase(name) };
}

/** As foldCase, for the names that every render looks up again. The same string is far quicker to find in a map. */
export function foldName(name: string): string {
  let key = keysByName.get(name);
  if (key !== undefined) return key;
  if (keysByName.size >= MOST_REMEMBERED_KEYS) keysByName.clear();
  key = foldCase(name);
  if (name.length <= LIMITS.nameLength) keysByName.set(name, key);
  return key;
}

export function numberedName(number: number): Name {
  return (numberedNames[number] ??= toName(`ContentPlaceHolder${number}`));
}

export function isNumberedKey(key: string): boolean {
  return /^contentplaceholder[1-9]\d*$/.test(key);
}

/** A name, or something that has one. */
type Nameable = string | { readonly name: string };

const nameOf = (named: Nameable): string => (typeof named === 'string' ? named : named.name);

/** The candidate that `name` is most likely a slip for, if any is close enough to be worth suggesting. */
export function nearestName(name: string, candidates: Iterable<Nameable>): string | undefined {
  const key = foldCase(name.slice(0, LIMITS.nameLength));
  let nearest: string | undefined;
  let shortest = Math.min(key.length, Math.max(2, Math.floor(key.length / 3)) + 1);
  for (const candidate of Array.from(candidates, nameOf)) {
    const edits = distance(key, foldCase(candidate));
    if (edits < shortest) [nearest, shortest] = [candidate, edits];
  }
  return nearest;
}

/** "a", "b", "c" and 4 more */
export function listNames(named: readonly Nameable[], most = 8): string {
  const names = named.map(nameOf);
  const shown = names.slice(0, most).map((name) => `"${name}"`);
  return shown.join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}

/** The sentence that follows "… has no such thing". */
export function whatItHas(names: readonly string[], ifNone = 'It has none.'): string {
  return names.length > 0 ? `It has ${listNames(names)}.` : ifNone;
}

/** A Fault that lists the names that there are, and suggests the nearest. */
export function unknownName(
  code: TemplateErrorCode,
  problem: string,
  name: string,
  known: readonly string[],
  ifNone?: string,
): Fault {
  return new Fault(code, `${problem} ${whatItHas(known, ifNone)}`, nearestName(name, known));
}

export function checkControlId(id: string): void {
  checkName(id, 'be the id of a control');
}

/** Placeholder names become JSON keys in the API, which is why `__proto__` is not one. */
export function checkPlaceholderName(name: string): void {
  checkName(name, 'name a placeholder');
}

/** Whether it can name a placeholder or a control. */
export function isValidName(name: string): boolean {
  return name.length <= LIMITS.nameLength && IDENTIFIER.test(name) && foldCase(name) !== '__proto__';
}

function checkName(name: string, use: string): void {
  if (isValidName(name)) return;
  const rule = `Use up to ${LIMITS.nameLength} letters, digits, "_", "-" and ".", starting with a letter or digit.`;
  throw new Fault('invalid-name', `"${name.slice(0, 120).toWellFormed()}" cannot ${use}. ${rule}`);
}
