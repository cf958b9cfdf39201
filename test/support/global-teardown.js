/** Undoes the global setup, last step first. A step that fails does not keep Postgres from being stopped. */
export default async function globalTeardown() {
  const failures = [];
  for (const cleanup of globalThis.testRunCleanups.splice(0).reverse()) {
    await cleanup().catch((error) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
}
