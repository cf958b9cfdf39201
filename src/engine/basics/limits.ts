import { Fault } from './errors.js';

/** What one template, and one render, may use. docs/operators/limits.md lists the same figures. */
export const LIMITS = {
  /** Layouts in one chain, the root included. */
  masterDepth: 64,
  /** Named and numbered placeholders in one layout. */
  placeholders: 2_000,
  nameLength: 100,
  sourceLength: 500_000,
  /** `{{…}}` tags in one source. */
  tags: 10_000,
  /** Names, values and brackets inside those tags. */
  tokens: 100_000,
  /** Elements with `runat="server"` in one source. */
  serverElements: 5_000,
  /** Blocks, `else if` branches and parentheses inside one another; also server elements. */
  syntaxDepth: 100,
  renderSteps: 500_000,
  /** Controls and blocks inside one another, across every master and component of a render. */
  renderDepth: 600,
  renderBytes: 10_000_000,
  renderMilliseconds: 1_000,
  /** Different records that one render looks up. */
  records: 2_000,
  /** Lookups that each need the result of the one before. */
  recordRounds: 10,
  menuDepth: 4,
  /** Items on one page of a listing or of search results. */
  listedPages: 200,
  /** Characters of a search. More are cut off. */
  searchLength: 200,
} as const;

const STEPS_BETWEEN_CLOCK_READS = 256;

/** What work costs, in steps. A step takes about 0.15 µs, so that a whole budget holds the thread for under 100 ms. */
export const STEPS = {
  control: 16,
  /** On top of that, for an element with its attributes. */
  element: 16,
  /** Setting up an Intl formatter. */
  formatting: 100,
  /** Setting up an HTML parser. */
  parser: 60,
  /** These three are for each character. */
  parsing: 1,
  rewriting: 1 / 4,
  copying: 1 / 64,
} as const;

/** A render that takes this share of the steps holds the thread noticeably. */
const MUCH = 0.2;

/** What one render may still spend, shared by all its masters and components. Overspending throws. */
export class RenderBudget {
  /** In steps. */
  spent = 0;
  #depth = 0;
  #nextClockRead = STEPS_BETWEEN_CLOCK_READS;
  #deadline: number;
  #pauses = 0;
  #pausedAt = 0;

  constructor(private readonly clock: () => number = () => performance.now()) {
    this.#deadline = clock() + LIMITS.renderMilliseconds;
  }

  step(count = 1): void {
    this.spent += count;
    if (this.spent < this.#nextClockRead) return;
    this.#nextClockRead = this.spent + STEPS_BETWEEN_CLOCK_READS;
    if (this.spent > LIMITS.renderSteps) throw exceeded(LIMITS.renderSteps, 'steps');
    if (this.#pauses === 0 && this.clock() > this.#deadline)
      throw exceeded(LIMITS.renderMilliseconds, 'milliseconds');
  }

  get isMuchUsed(): boolean {
    return this.spent > MUCH * LIMITS.renderSteps;
  }

  /** For a step of the lifecycle that is taken again. The time that it took stays spent. */
  rewind(spent: number): void {
    this.spent = this.#nextClockRead = spent;
    this.#depth = 0;
  }

  /** Pays for reading or building this many characters. */
  handleText(length: number): void {
    this.checkOutput(length);
    this.step(1 + length * STEPS.copying);
  }

  /** Called on each piece of output as it grows, so that none gets far past the limit. */
  checkOutput(length: number): void {
    if (length > LIMITS.renderBytes) throw exceeded(LIMITS.renderBytes, 'bytes of output');
  }

  /** The exact check, of the finished page. No UTF-16 unit takes more than three bytes. */
  checkBytes(html: string): void {
    if (3 * html.length > LIMITS.renderBytes) this.checkOutput(Buffer.byteLength(html));
  }

  enter(): void {
    this.step();
    this.checkDepth(++this.#depth);
  }

  checkDepth(depth: number): void {
    if (depth > LIMITS.renderDepth) throw exceeded(LIMITS.renderDepth, 'levels of nesting');
  }

  leave(): void {
    this.#depth--;
  }

  /** The time is for markup. Compiling, which is done once per revision, and the application's code are not charged. */
  untimed<T>(work: () => T): T {
    this.pause();
    try {
      return work();
    } finally {
      this.resume();
    }
  }

  pause(): void {
    if (this.#pauses++ === 0) this.#pausedAt = this.clock();
  }

  resume(): void {
    if (--this.#pauses === 0) this.#deadline += this.clock() - this.#pausedAt;
  }
}

export function exceeded(limit: number, unit: string): Fault {
  return new Fault(
    'render-limit',
    `The render went past its limit of ${limit.toLocaleString('en')} ${unit}.`,
  );
}
