import { unknownName } from './names.js';

/** Starts the tag of a control that the application has registered. */
export const CUSTOM_PREFIX = 'app:';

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
  const problem = `The application has registered no code-behind "${name}" for a ${kind}.`;
  const known = entries.map((entry) => entry.name);
  throw unknownName('unknown-code-behind', problem, name, known);
}

/** Tags ignore letter case, so these names do too. */
export function requireControl({ controls }: RegisteredCode, name: string): string {
  const found = controls.find((known) => known.toLowerCase() === name);
  if (found !== undefined) return found;
  const problem = `The application has registered no control for <${CUSTOM_PREFIX}${name}>.`;
  throw unknownName('unknown-server-tag', problem, name, controls);
}

export function checkHandler(known: readonly string[], name: string): void {
  if (known.includes(name)) return;
  const problem = `The code-behind has no method "${name}".`;
  throw unknownName('unknown-handler', problem, name, known, 'Choose a code-behind that has it.');
}
