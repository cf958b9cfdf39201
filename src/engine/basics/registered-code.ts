import { Fault } from './errors.js';
import { checkHandler } from '../handlers.js';
import { CUSTOM_PREFIX } from '../templates/tags.js';
import { nearestName, whatItHas } from './names.js';
import type { CompiledTemplate } from '../compile.js';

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
  const known = whatItHas(names);
  const problem = `The application has registered no code-behind "${name}" for a ${kind}. ${known}`;
  throw new Fault('unknown-code-behind', problem, nearestName(name, names));
}

/** Every handler and custom control that a source names must exist. Throws a TemplateError. */
export function checkCodeUses(
  { elements, source }: CompiledTemplate,
  code: RegisteredCode,
  kind: CodeKind,
  codeBehind: string | null,
): void {
  for (const { tag, handlers, at } of elements) {
    try {
      if (tag.startsWith(CUSTOM_PREFIX)) requireControl(code, tag.slice(CUSTOM_PREFIX.length));
      for (const name of handlers.values())
        checkHandler(codeBehind === null ? [] : requireCodeBehind(code, kind, codeBehind).handlers, name);
    } catch (error) {
      throw source.locate(error, at);
    }
  }
}

/** Tags ignore letter case, so these names do too. */
export function requireControl({ controls }: RegisteredCode, name: string): string {
  const found = controls.find((known) => known.toLowerCase() === name);
  if (found !== undefined) return found;
  const known = whatItHas(controls);
  const problem = `The application has registered no control for <${CUSTOM_PREFIX}${name}>. ${known}`;
  throw new Fault('unknown-server-tag', problem, nearestName(name, controls));
}
