import { Fault } from './errors.js';
import { listNames, nearestName } from './names.js';

export type CodeKind = 'page' | 'layout' | 'component';

/** A code-behind class, described for those who only name it. */
export interface CodeBehindEntry {
  readonly name: string;
  readonly kind: CodeKind;
  /** The methods that markup may name in `onserverclick` and the like. */
  readonly handlers: readonly string[];
}

/** What the application has registered. Names are compared exactly, as they are in code. */
export interface RegisteredCode {
  readonly codeBehind: readonly CodeBehindEntry[];
  /** Custom controls, by what follows "app:" in their tag. */
  readonly controls: readonly string[];
}

export function requireCodeBehind(code: RegisteredCode, kind: CodeKind, name: string): CodeBehindEntry {
  const entries = code.codeBehind.filter((entry) => entry.kind === kind);
  const found = entries.find((entry) => entry.name === name);
  if (found !== undefined) return found;
  const names = entries.map((entry) => entry.name);
  const known = names.length > 0 ? `It has ${listNames(names)}.` : 'It has none.';
  const problem = `The application has registered no code-behind "${name}" for a ${kind}. ${known}`;
  throw new Fault('unknown-code-behind', problem, nearestName(name, names));
}
