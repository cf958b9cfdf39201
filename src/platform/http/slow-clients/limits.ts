/** What the clients that a process is waiting for may cost it. docs/operators/http.md lists the same figures. */
export const SLOW_CLIENT_LIMITS = {
  /** Answers that are not yet read, bodies that are not yet whole, and pipelined requests. */
  memoryBytes: 100_000_000,
  /** Bodies that are not yet whole, once memory is scarce. */
  diskBytes: 1_000_000_000,
  connections: 10_000,
  /** The system buffers megabytes for a reader, and tells of its progress only once a third of that is read. */
  readerSilenceMs: 120_000,
  senderSilenceMs: 60_000,
  /** Behind the one that is being answered. */
  pipelinedRequests: 1_000,
} as const;
