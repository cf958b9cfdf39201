/** `TEST_THOROUGH=1` adds what is slow and seldom breaks. CONTRIBUTING.md lists it. */
export const IS_THOROUGH = Boolean(process.env.TEST_THOROUGH);

/** Takes `describe`, or `describe.skip` itself. */
export const whenThorough = (define) => (IS_THOROUGH ? define : (define.skip ?? define));
