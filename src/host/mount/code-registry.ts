import type { ModuleRef } from '@nestjs/core';
import { normalisePath, prefixClosedToPages } from '../../core/site/paths.js';
import type { ApplicationCode, CodePage } from '../../delivery/application-code.js';
import {
  type CodeBehindEntry,
  type CodeKind,
  type Control,
  type ControlClass,
  handlerNamesOf,
  HtmlControl,
  MasterPage,
  Page,
  problemWithOptions,
  type RegisteredCode,
  requireCodeBehind,
  requireControl,
  UserControl,
} from '../../engine/index.js';
import { StartupError } from '../../platform/database/startup-error.js';
import { factoryFor } from './injection.js';
import { classesIn, type CodeOptions, type Registered } from './options.js';
import { layoutUseOf } from './uses-layout.js';

const BASES = { page: Page, layout: MasterPage, component: UserControl } as const;
const CODE_BEHIND_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_./-]{0,99}$/u;
/** With its prefix, a tag's name has at most 32 characters. */
const CONTROL_NAME = /^[a-z][a-z\d-]{0,27}$/i;

/** The application's classes, checked at start and ready to be made. Every refusal is a StartupError. */
export class CodeRegistry implements ApplicationCode, RegisteredCode {
  readonly codeBehind: readonly CodeBehindEntry[];
  readonly controls: readonly string[];
  readonly isEmpty: boolean;
  readonly pages = new Map<string, CodePage>();
  readonly #factories = new Map<object, () => unknown>();

  constructor(
    private readonly options: CodeOptions,
    private readonly modules: ModuleRef,
    adminPath: string,
  ) {
    const { codeBehind = {}, controls = {}, pages = {} } = options;
    this.codeBehind = Object.entries(codeBehind).map(([name, type]) => describeCodeBehind(name, type));
    this.controls = Object.keys(controls);
    this.isEmpty = this.codeBehind.length + this.controls.length === 0;
    for (const [name, type] of Object.entries(controls)) {
      const hasTwin = this.controls.some(
        (other) => other !== name && other.toLowerCase() === name.toLowerCase(),
      );
      if (hasTwin || !CONTROL_NAME.test(name))
        throw new StartupError(
          `"${name}" cannot name a control. Use up to 28 letters, digits and "-", unlike any other in any case.`,
        );
      checkExtends(type, [HtmlControl], `The control "${name}"`, 'CompositeControl or HtmlControl');
    }
    for (const [path, type] of Object.entries(pages)) this.#addPage(path, type, adminPath);
    for (const type of classesIn(options)) this.#factoryOf(type);
  }

  codeBehindClass(kind: CodeKind, name: string): ControlClass<Control> {
    return this.options.codeBehind?.[requireCodeBehind(this, kind, name).name] as ControlClass<Control>;
  }

  controlClass(name: string): ControlClass<HtmlControl> {
    return this.options.controls?.[requireControl(this, name)] as ControlClass<HtmlControl>;
  }

  create<Made>(type: ControlClass<Made>): Made {
    return this.#factoryOf(type as Registered<object>)() as Made;
  }

  #factoryOf(type: Registered<object>): () => unknown {
    let factory = this.#factories.get(type);
    const problem = factory ? undefined : problemWithOptions((type as Partial<typeof Page>).options ?? {});
    if (problem !== undefined) throw new StartupError(`${type.name}: ${problem}`);
    if (factory === undefined) this.#factories.set(type, (factory = factoryFor(type, this.modules)));
    return factory;
  }

  #addPage(given: string, pageClass: Registered<Page>, adminPath: string): void {
    checkExtends(pageClass, [Page], `The page at "${given}"`, 'Page');
    const result = normalisePath(given);
    const refuse = (problem: string): StartupError =>
      new StartupError(`A page cannot be served at "${given}". ${problem}`);
    if ('problem' in result) throw refuse(result.problem);
    const reserved = prefixClosedToPages(result.key, adminPath);
    if (reserved !== undefined) throw refuse(`${reserved} is the server's own.`);
    if (this.pages.has(result.key)) throw refuse('Another page has that path.');
    const declared = layoutUseOf(pageClass)?.placeholders ?? [];
    this.pages.set(result.key, { path: result.path, pageClass, declared });
  }
}

function describeCodeBehind(name: string, type: Registered<object>): CodeBehindEntry {
  if (!CODE_BEHIND_NAME.test(name))
    throw new StartupError(
      `"${name}" cannot name a code-behind. Use up to 100 letters, digits, "_", "-", "." and "/".`,
    );
  checkExtends(type, Object.values(BASES), `The code-behind "${name}"`, 'Page, MasterPage or UserControl');
  const prototype = type.prototype as object;
  const kind = prototype instanceof Page ? 'page' : prototype instanceof MasterPage ? 'layout' : 'component';
  return { name, kind, handlers: handlerNamesOf(prototype) };
}

function checkExtends(
  type: unknown,
  bases: readonly (new () => object)[],
  subject: string,
  wanted: string,
): void {
  if (typeof type === 'function' && bases.some((base) => type === base || type.prototype instanceof base))
    return;
  throw new StartupError(
    `${subject} must be a class that extends ${wanted}, from the same copy of masterpage-cms as the server.`,
  );
}
