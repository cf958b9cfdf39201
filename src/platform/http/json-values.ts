import { Problem } from './problem.js';

/** A body may hold one value for this many of the bytes that it may have. */
const BYTES_PER_VALUE = 50;

/** Counts before parsing: millions of tiny values fit in a body, and checking them would hold the thread for seconds. */
export function checkValueCount(json: string, mostBytes: number): void {
  const most = mostBytes / BYTES_PER_VALUE;
  const signs = /[,"]|[[{](?!\s*[\]}])/g;
  for (let values = 1; signs.test(json);) {
    if (json[signs.lastIndex - 1] === '"') signs.lastIndex = endOfString(json, signs.lastIndex);
    else if (++values > most)
      throw Problem.of(
        'request-too-large',
        `A request body may hold ${most.toLocaleString('en')} JSON values.`,
      );
  }
}

function endOfString(json: string, from: number): number {
  for (let quote = json.indexOf('"', from); quote >= 0; quote = json.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (json[before] === '\\') before--;
    if ((quote - before) % 2 === 1) return quote + 1;
  }
  return json.length;
}
