import { createHash } from 'node:crypto';
import { foldCase, LIMITS, type PropertyDefinition } from '../../../engine/index.js';
import { messageOf } from '../../../platform/database/startup-error.js';
import { Problem } from '../../../platform/http/problem.js';
import type { PlannedComponent, PlannedLayout } from '../conversion/plan.js';
import { Report } from '../conversion/report.js';
import { quoted, TemplateWriter } from '../conversion/template-writer.js';
import { TrialLibrary } from '../conversion/trial-library.js';
import { resolvePath, stemOf } from '../reading/source-folder.js';
import type { Application } from './application/application.js';
import { pageSetting, usualIdMode } from './application/page-settings.js';
import { propertiesGiven } from './application/registrations.js';
import { convertContents, type Master, withoutContents } from './contents.js';
import { writeFragment } from './controls/placeholders.js';
import { type IdMode, idModeOf, Naming } from './markup/naming.js';
import type { Surroundings, UserControl } from './markup/scope.js';
import type { MarkupFile } from './syntax/markup-file.js';
import type { MarkupNode } from './syntax/nodes.js';
import { writeNodes } from './write-nodes.js';
import { getOrSet } from '../conversion/lists.js';

/** With these, ASP.NET refused every page of the master. From the rest, a master recovers with a slot. */
const STRUCTURAL = /placeholder|content/;

/** Converts masters and user controls, each once and when first needed, so that each comes after what it builds on. */
export class Templates {
  readonly layouts: PlannedLayout[] = [];
  readonly components: PlannedComponent[] = [];
  readonly trials: TrialLibrary;
  readonly #masters = new Map<MarkupFile, Master | undefined>();
  readonly #controls = new Map<MarkupFile, UserControl | undefined>();
  readonly #idMode: IdMode;
  readonly #underWay: MarkupFile[] = [];
  readonly #properties: ReadonlyMap<string, PropertyDefinition[]>;

  constructor(readonly application: Application) {
    this.trials = new TrialLibrary(application.conversion.site);
    this.#idMode = usualIdMode(application);
    this.#properties = propertiesGiven(application);
  }

  /**
   * Runs `convert`, which throws if its result would be refused, and then once more with caution. Only the
   * problems of the last try are reported. Undefined if neither worked.
   */
  attempt<Result>(
    file: MarkupFile,
    pagePath: string | undefined,
    convert: (scope: Surroundings) => Result,
  ): Result | undefined {
    const { report } = this.application.conversion;
    for (const isCautious of [false, true]) {
      const scope = this.#scopeOf(file, pagePath, isCautious);
      for (const fault of file.markup.faults)
        scope.report.error(fault.code, file.placeOf(fault), fault.message);
      try {
        const result = convert(scope);
        report.include(scope.report);
        return result;
      } catch (error) {
        // A fault of the converter's own costs this file, and not the site.
        const { code, message } = Problem.from(error) ?? {
          code: 'conversion-failed',
          message: messageOf(error),
        };
        const cause = message.replace(/^In .*?, line \d+, column \d+: /, '');
        const place = { file: file.path };
        const simplified = 'Its controls became plain HTML, since as server elements they were refused.';
        if (!isCautious) report.warn('simplified', place, `${simplified} ${cause}`);
        else report.error(code, place, `It is left out, since what it converts to was refused. ${cause}`);
      }
    }
    return undefined;
  }

  /** The master that a file names. Undefined, once reported, if it cannot be had. */
  masterAt(written: string, user: MarkupFile): Master | undefined {
    const { files, conversion } = this.application;
    const [path, place] = [resolvePath(written, user.path), user.placeOf(user.directive)];
    const named = files.get(foldCase(path));
    const chosen = user.role === 'page' ? files.get(foldCase(conversion.master ?? '')) : undefined;
    const file = named?.role === 'master' ? named : chosen;
    if (file === undefined) {
      const message = `Its master ${path} is not among the files. Choose the site's root, or a master for such pages, and import again.`;
      conversion.report.error('master-not-found', place, message);
      return undefined;
    }
    if (this.#mayConvert(file)) return this.master(file);
    const chain = [...this.#underWay.slice(Math.max(0, this.#underWay.indexOf(file))), file];
    const message = `${file.path} is its own master, or has too many above it: ${chain.map((link) => link.path).join(' > ')}. Change a MasterPageFile.`;
    conversion.report.error('master-cycle', place, message);
    return undefined;
  }

  master(file: MarkupFile): Master | undefined {
    return getOrSet(this.#masters, file, () => this.#during(file, () => this.#convertMaster(file)));
  }

  userControl(file: MarkupFile): UserControl | undefined {
    return getOrSet(this.#controls, file, () => this.#during(file, () => this.#convertControl(file)));
  }

  /** The layout for the frame of a page that has no master. Pages whose frames are alike share one. */
  frame(scope: Surroundings, nodes: readonly MarkupNode[]): Master {
    const own = { ...scope, pagePath: undefined, placeholders: new Map() };
    const source = `${writeFragment(own, nodes).toString().trim()}\n`;
    const key = `frame ${createHash('sha1').update(source.replace(/>\s+</g, '><').replace(/\s+/g, ' ')).digest('hex')}`;
    const name = this.application.conversion.nameFor('layout', key, 'Document');
    const file = scope.file.path;
    if (this.trials.layout(name) === undefined)
      this.#addLayout({ key, file, name, source, parent: null, isProposed: true });
    return { name, file, placeholders: own.placeholders, depth: 0, title: undefined, isSound: true };
  }

  /** False if it builds on itself, or on too many others. */
  #mayConvert(file: MarkupFile): boolean {
    return !this.#underWay.includes(file) && this.#underWay.length < LIMITS.masterDepth;
  }

  #during<Result>(file: MarkupFile, convert: () => Result): Result {
    this.#underWay.push(file);
    try {
      return convert();
    } finally {
      this.#underWay.pop();
    }
  }

  #addLayout(given: Omit<PlannedLayout, 'fields'>): void {
    const fields = given.parent === null ? this.application.pageMeta.flatMap(({ field }) => field ?? []) : [];
    const layout = { ...given, fields };
    this.trials.addLayout(layout);
    this.layouts.push(layout);
  }

  #convertMaster(file: MarkupFile): Master | undefined {
    const { key, path, markup } = file;
    const named = file.setting('masterpagefile') || undefined;
    const parent = named === undefined ? undefined : this.masterAt(named, file);
    if (named !== undefined && parent === undefined) return undefined;
    const name = this.application.conversion.nameFor('layout', key, stemOf(path));
    const depth = (parent?.depth ?? 0) + 1;
    const adapt = (naming: Naming): Naming =>
      naming.with({ masters: depth, mode: idModeOf(file.setting('clientidmode')) ?? naming.around.mode });
    return this.attempt(file, undefined, (given) => {
      const scope = { ...given, naming: adapt(given.naming) };
      let out = new TemplateWriter();
      if (parent === undefined) out = writeFragment(scope, withoutContents(scope, markup.nodes));
      else {
        const { filled, rest } = convertContents(scope, markup.nodes, parent, adapt);
        for (const part of rest.parts) out.parts.push(part);
        for (const [placeholder, content] of filled) {
          out.around(`content ${quoted(placeholder.name)}`, content);
          out.html('\n\n');
        }
      }
      const source = `${out.toString().trim()}\n`;
      this.#addLayout({ key, file: path, name, source, parent: parent?.name ?? null, isProposed: false });
      const isSound =
        parent?.isSound !== false &&
        !scope.report.list().some(({ code, severity }) => severity === 'error' && STRUCTURAL.test(code));
      const title = parent?.title ?? file.writtenTitle;
      return { name, file: path, placeholders: scope.placeholders, depth, title, isSound };
    });
  }

  #convertControl(file: MarkupFile): UserControl | undefined {
    const { key, path, markup } = file;
    const name = this.application.conversion.nameFor('component', key, stemOf(path));
    const properties = this.#properties.get(key) ?? [];
    return this.attempt(file, undefined, (scope) => {
      const mode = idModeOf(file.setting('clientidmode'));
      const naming = scope.naming.with({ containers: undefined, mode, pageMode: 'predictable' });
      const out = writeFragment({ ...scope, naming, properties }, withoutContents(scope, markup.nodes));
      const source = out.toString().replace(/^\s*\n/, '');
      const component = { key, file: path, name, source, properties };
      this.trials.addComponent(component);
      this.components.push(component);
      return component;
    });
  }

  #scopeOf(file: MarkupFile, pagePath: string | undefined, isCautious: boolean): Surroundings {
    const { application } = this;
    const setting = (name: string): string | undefined => pageSetting(application, file, name);
    const skins = application.themes.get(foldCase(setting('theme') || setting('stylesheettheme') || ''));
    const pageMode = idModeOf(setting('clientidmode')) ?? this.#idMode;
    return {
      application,
      file,
      pagePath,
      isCautious,
      report: new Report(),
      theme: skins && { skins, overrides: Boolean(setting('theme')) },
      properties: [],
      placeholders: new Map(),
      naming: new Naming({ containers: [], masters: 0, mode: undefined, pageMode, prefix: '' }),
      place: 'flow',
      loop: undefined,
      writeNodes,
      userControlAt: (path) => {
        const found = application.files.get(foldCase(path));
        if (found?.role !== 'control') return `Its file ${path} is missing. Add that, and import again.`;
        if (!this.#mayConvert(found)) return `${found.path} contains itself, which a component cannot.`;
        return this.userControl(found) ?? `${found.path} could not be converted.`;
      },
    };
  }
}
