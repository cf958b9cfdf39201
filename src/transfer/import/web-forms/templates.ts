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
import { type Surroundings, writeFragment } from './controls/placeholders.js';
import { type IdMode, idModeOf, Naming } from './markup/naming.js';
import type { UserControl } from './markup/scope.js';
import type { MarkupFile } from './syntax/markup-file.js';
import type { MarkupNode } from './syntax/nodes.js';
import { writeNodes } from './write-nodes.js';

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
        if (!isCautious)
          report.warn(
            'simplified',
            place,
            `Its controls became plain HTML, since as server elements they were refused. ${cause}`,
          );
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
      conversion.report.error(
        'master-not-found',
        place,
        `Its master ${path} is not among the files. Choose the site's root, or a master for such pages, and import again.`,
      );
      return undefined;
    }
    if (this.#underWay.includes(file) || this.#underWay.length >= LIMITS.masterDepth) {
      const chain = [...this.#underWay.slice(Math.max(0, this.#underWay.indexOf(file))), file].map(
        (link) => link.path,
      );
      conversion.report.error(
        'master-cycle',
        place,
        `${file.path} is its own master, or has too many above it: ${chain.join(' > ')}. Change a MasterPageFile.`,
      );
      return undefined;
    }
    return this.master(file);
  }

  master(file: MarkupFile): Master | undefined {
    if (!this.#masters.has(file))
      this.#masters.set(
        file,
        this.#during(file, () => this.#convertMaster(file)),
      );
    return this.#masters.get(file);
  }

  userControl(file: MarkupFile): UserControl | undefined {
    if (!this.#controls.has(file))
      this.#controls.set(
        file,
        this.#during(file, () => this.#convertControl(file)),
      );
    return this.#controls.get(file);
  }

  /** The layout for the frame of a page that has no master. Pages whose frames are alike share one. */
  frame(scope: Surroundings, nodes: readonly MarkupNode[]): Master {
    const own = { ...scope, pagePath: undefined, placeholders: new Map() };
    const source = `${writeFragment(own, nodes).toString().trim()}\n`;
    const key = `frame ${createHash('sha1').update(source.replace(/>\s+</g, '><').replace(/\s+/g, ' ')).digest('hex')}`;
    const name = this.application.conversion.nameFor('layout', key, 'Document');
    if (this.trials.layout(name) === undefined)
      this.#addLayout({
        key,
        file: scope.file.path,
        name,
        source,
        parent: null,
        isProposed: true,
      });
    return {
      name,
      file: scope.file.path,
      placeholders: own.placeholders,
      depth: 0,
      title: undefined,
      isSound: true,
    };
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
        for (const content of filled) {
          out.around(`content ${quoted(content.placeholder.name)}`, content.out);
          out.html('\n\n');
        }
      }
      const source = `${out.toString().trim()}\n`;
      this.#addLayout({
        key,
        file: path,
        name,
        source,
        parent: parent?.name ?? null,
        isProposed: false,
      });
      const isSound =
        parent?.isSound !== false &&
        !scope.report.list().some(({ code, severity }) => severity === 'error' && STRUCTURAL.test(code));
      return {
        name,
        file: path,
        placeholders: scope.placeholders,
        depth,
        title: parent?.title ?? file.writtenTitle,
        isSound,
      };
    });
  }

  #convertControl(file: MarkupFile): UserControl | undefined {
    const { key, path, markup } = file;
    const name = this.application.conversion.nameFor('component', key, stemOf(path));
    const properties = this.#properties.get(key) ?? [];
    return this.attempt(file, undefined, (scope) => {
      const naming = scope.naming.with({
        containers: undefined,
        mode: idModeOf(file.setting('clientidmode')),
        pageMode: 'predictable',
      });
      const source = writeFragment({ ...scope, naming, properties }, withoutContents(scope, markup.nodes))
        .toString()
        .replace(/^\s*\n/, '');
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
        if (this.#underWay.includes(found) || this.#underWay.length >= LIMITS.masterDepth)
          return `${found.path} contains itself, which a component cannot.`;
        return this.userControl(found) ?? `${found.path} could not be converted.`;
      },
    };
  }
}
