// Commands, flags, exit codes, settings and the words of templates, one to a line.
import { execFileSync } from 'node:child_process';
import { cli } from '../support/process.js';

const built = (file) => globalThis.loadNatively(`../../dist/${file}.js`);
const { Command } = await globalThis.loadNatively('commander');
const { EXIT } = await built('host/cli/exit-codes');
const { LAYOUT_HELPERS, VOCABULARY } = await built('engine/index');

export async function currentNames() {
  const [node, ...args] = cli('--help');
  const help = execFileSync(node, args, { encoding: 'utf8' });
  const commands = help.match(/(?<=^ {2})[a-z-]+(?= \[options\])/gm);
  const { helpers, blocks, data, variables } = VOCABULARY;
  const lines = [
    ...(await Promise.all(commands.map(linesOf))).flat(),
    ...Object.entries(EXIT).map(([meaning, code]) => `exit code ${code} ${meaning}`),
    ...help.match(/(?<=^ {2})[A-Z][A-Z\d_]+(?= )/gm).map((name) => `setting ${name}`),
    ...[...LAYOUT_HELPERS, ...helpers.map(({ name }) => name)].map((name) => `template helper ${name}`),
    ...blocks.map((name) => `template block ${name}`),
    ...variables.map((name) => `template variable ${name}`),
    ...Object.entries(data).flatMap(([name, fields]) =>
      [name, ...fields.map((field) => `${name}.${field}`)].map((path) => `template data ${path}`),
    ),
  ];
  return `${[...new Set(lines)].sort().join('\n')}\n`;
}

export function nameBreaks(promisedText, currentText) {
  const current = new Set(currentText.split('\n'));
  return promisedText
    .split('\n')
    .filter((line) => !current.has(line))
    .map((line) => `"${line}" is gone`);
}

/** The first line has all that the command cannot do without, so it goes when more is required. */
async function linesOf(name) {
  const command = new Command(name);
  Object.values(await built(`host/cli/commands/${name}`))
    .find((spec) => spec.name === name)
    .declare(command);
  const { options, registeredArguments } = command;
  const needed = [
    ...registeredArguments.filter(({ required }) => required).map(() => 'ARGUMENT'),
    ...options.filter(({ mandatory }) => mandatory).map(({ long }) => long),
  ];
  return [
    needed.join(' '),
    ...registeredArguments.map((_, at) => `takes argument ${at + 1}`),
    ...options.flatMap(({ short, long, required }) =>
      [short, long].filter(Boolean).map((flag) => `takes ${flag}${required ? ' VALUE' : ''}`),
    ),
  ].map((line) => `masterpage ${name} ${line}`.trim());
}
