const TICK_MS = 250;

/**
 * Calls back once the process has been free to hear an answer for that long. A plain timer would also count the time
 * in which the process was held up, and then fire before the answer that came meanwhile was read. Returns what cancels it.
 */
export function afterListening(milliseconds: number, callback: () => void): () => void {
  let left = milliseconds;
  const timer = setInterval(() => {
    if ((left -= TICK_MS) > 0) return;
    clearInterval(timer);
    callback();
  }, TICK_MS).unref();
  return () => {
    clearInterval(timer);
  };
}

/** Stops waiting after a time. The work itself goes on, and whatever comes of it is dropped. */
export function withDeadline<Result>(
  work: Result | Promise<Result>,
  milliseconds: number,
  late: () => Error,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const cancel = afterListening(milliseconds, () => {
      reject(late());
    });
    void Promise.resolve(work).then(resolve, reject).finally(cancel);
  });
}
