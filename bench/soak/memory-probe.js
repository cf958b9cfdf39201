// Loaded into a server. Without a collection first, the heap's size would tell more of garbage than of leaks.
const EVERY_MS = 5_000;

setInterval(() => {
  globalThis.gc();
  console.log(JSON.stringify({ memory: process.memoryUsage() }));
}, EVERY_MS).unref();
