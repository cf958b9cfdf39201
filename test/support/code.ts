/**
 * The options of `startApp` for an application that has registered this code. `codeBehind` holds
 * {name, kind, handlers?}, `routes` {name, path, layout, placeholders?, components?}, and `answered` page paths.
 */
export function withCode({ codeBehind = [], controls = [], routes = [], answered = [] } = {}) {
  return {
    application: {
      codeBehind: codeBehind.map((entry) => ({ handlers: [], ...entry })),
      controls,
      routes: routes.map((route) => ({ placeholders: [], components: [], ...route })),
      answers: (path) => answered.includes(path.toLowerCase()),
    },
  };
}
