/** `TEST_THOROUGH=1` adds rounds and seeds. It never decides whether a test runs. */
export const IS_THOROUGH = Boolean(process.env.TEST_THOROUGH);
