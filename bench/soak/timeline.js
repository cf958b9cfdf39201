/** The values that one writer has tried to make live, in order, and how far along them each node is known to be. */
export class Timeline {
  #values;
  #reached = new Map();
  #acknowledged = 0;

  constructor(first) {
    this.#values = [first];
  }

  /** What is live, unless a write since then may or may not have happened. */
  get certain() {
    return this.#acknowledged === this.#values.length - 1 ? this.#values.at(-1) : undefined;
  }

  /** Runs `write`, which resolves to undefined if it is not acknowledged. */
  async change(node, value, write) {
    const position = this.#values.push(value) - 1;
    const answer = await write();
    if (answer !== undefined) this.#reach(node, (this.#acknowledged = position));
    return answer;
  }

  /** From now on, every node must have all that any has acknowledged. */
  settle(nodes) {
    for (const node of nodes) this.#reach(node, this.#acknowledged);
  }

  /** Call before a request. The result says whether the value in its answer is recent enough. */
  expect(node) {
    const oldest = this.#reached.get(node) ?? 0;
    return (value) => {
      const position = this.#values.indexOf(value, oldest);
      this.#reach(node, position);
      return position >= 0;
    };
  }

  #reach(node, position) {
    this.#reached.set(node, Math.max(position, this.#reached.get(node) ?? 0));
  }
}
