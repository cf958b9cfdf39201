import { posix } from 'node:path';
import { foldCase } from '../../../../engine/index.js';
import type { Report } from '../../conversion/report.js';
import { folderOf, resolvePath, type SourceFolder } from '../../reading/source-folder.js';
import type { SourceText } from '../../reading/text-reader.js';
import { STRING, withoutComments } from './code-behind.js';
import { parseXml } from './xml.js';

const DECLARATION = new RegExp(
  String.raw`\bnew\s+(?:Script|Style)?Bundle\s*\(\s*${STRING}|\bAddDefinition\s*\(\s*${STRING}|(?<!DebugPath\s{0,3}=\s{0,3})${STRING}`,
  'gi',
);
/** The scripts that NuGet packages give these names. */
const PACKAGED = new Map([
  ['jquery', '~/Scripts/jquery-{version}.js'],
  ['jquery.ui.combined', '~/Scripts/jquery-ui-{version}.js'],
  ['bootstrap', '~/Scripts/bootstrap.js'],
]);

/** The files behind the names of bundles and of a script manager's scripts, from Bundle.config and start-up code. */
export class Bundles {
  readonly #patterns = new Map<string, string[]>();

  constructor(
    files: readonly SourceText[],
    private readonly folder: SourceFolder,
    report: Report,
  ) {
    for (const [name, pattern] of PACKAGED) this.#patterns.set(name, [pattern]);
    for (const file of files) {
      if (!/\.config$/i.test(file.path)) this.#readCode(withoutComments(file.text, /\.vb$/i.test(file.path)));
      else {
        for (const { attributes, children } of parseXml(file, report).root.children)
          this.#patterns.set(
            foldCase(attributes.get('path') ?? ''),
            children.flatMap((child) => child.attributes.get('path') ?? []),
          );
      }
    }
  }

  /** The paths of the files in a bundle, or of the one file that the name is. */
  filesOf(name: string): string[] {
    return [
      ...new Set((this.#patterns.get(foldCase(name)) ?? [name]).flatMap((pattern) => this.#expand(pattern))),
    ];
  }

  /** Each path belongs to the declaration before it. */
  #readCode(code: string): void {
    let patterns: string[] = [];
    for (const [, bundle, definition, text] of code.matchAll(DECLARATION)) {
      const name = bundle ?? definition;
      if (name !== undefined) this.#patterns.set(foldCase(name), (patterns = []));
      else if (text?.startsWith('~/') === true) patterns.push(text);
    }
  }

  #expand(pattern: string): string[] {
    const path = resolvePath(pattern, '');
    if (!/[*{]/.test(path)) {
      const file = this.folder.get(path) ?? this.folder.get(path.replace(/\.\w+$/, '.min$&'));
      return file !== undefined && /\.(?:css|js)$/i.test(file.path) ? [file.path] : [];
    }
    const [before = '', after = ''] = foldCase(posix.basename(path)).split(/\*|\{version\}/);
    const matches = this.folder
      .matching(/(?<!\.intellisense|-vsdoc|\.debug)\.(?:css|js)$/i)
      .filter((file) => {
        const name = foldCase(posix.basename(file.path));
        const fits =
          name.startsWith(before) &&
          name.endsWith(after) &&
          foldCase(folderOf(file.path)) === foldCase(folderOf(path));
        return (
          fits &&
          (path.includes('*') ||
            /^\d+(?:\.\d+){1,3}(?:-\w+)?$/.test(name.slice(before.length, name.length - after.length)))
        );
      });
    const hasFullTwin = (file: string): boolean =>
      /\.min\.\w+$/i.test(file) && this.folder.get(file.replace(/\.min(?=\.\w+$)/i, '')) !== undefined;
    return matches.map((file) => file.path).filter((file) => !hasFullTwin(file));
  }
}
