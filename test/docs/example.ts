import { nodes } from './manual.js';

/** The blocks that no test runs, by their page and a text in them. */
export const NOT_RUN = [
  ['README.md', 'npm start', 'It is in test/host/startup/serve.test.ts'],
  ['README.md', 'npx masterpage serve', 'It needs the npm registry, and is in npm run check:install'],
  ['docs/compatibility.md', 'npm run promises', 'It rewrites what the tests compare with'],
  ['CONTRIBUTING.md', 'npm run dev', 'These scripts run the tests themselves'],
  ['docs/developers/README.md', 'npm start', 'It is in test/host/startup/serve.test.ts'],
  ['docs/operators/running.md', 'createdb', "It needs Postgres's own client"],
  ['docs/operators/running.md', 'docker compose', 'It needs a Docker engine'],
  ['docs/operators/deploying.md', 'upstream masterpage', 'It needs nginx and a certificate'],
  ['docs/operators/access.md', 'To create the first administrator', 'Sample output'],
  ['docs/architecture.md', 'flowchart', 'A drawing'],
  ['docs/developers/lifecycle.md', '└─ MasterPage', 'A drawing'],
];

export const matches = (block, [page, text]) => block.page === page && block.value.includes(text);
export const RUNNABLE = nodes('code').filter((block) => !NOT_RUN.some((entry) => matches(block, entry)));
export const claimed = new Set();

/** A test of the blocks under one heading, or under several. `run` must take a parameter for each block. */
export function example(sections, run) {
  const all = [sections].flat();
  const blocks = all.flatMap((section) => RUNNABLE.filter((block) => block.section === section));
  for (const block of blocks) claimed.add(block);
  it(all.join(', '), () => {
    const sources = blocks.map(({ value }) => value);
    expect(sources).toHaveLength(run.length);
    return run(...sources);
  });
}
