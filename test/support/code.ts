/** The built package and Nest, as the server itself has them. */
export const cms = await globalThis.loadNatively('../../dist/index.js');
export const nest = await globalThis.loadNatively('@nestjs/common');

const BASES = { page: cms.Page, layout: cms.MasterPage, component: cms.UserControl };

/** A controller with one GET route. */
function controllerFor({ name = 'Controller.answer', path, layout, ...fills }) {
  const [className, method] = name.split('.');
  const controller = Object.defineProperty(class {}, 'name', { value: className });
  const value = (controller.prototype[method] = () => 'From a controller');
  nest.Get(path)(controller.prototype, method, { value });
  if (layout !== undefined) cms.UsesLayout(layout, fills)(controller.prototype, method, { value });
  nest.Controller()(controller);
  return controller;
}

function classFor({ kind, handlers = [] }) {
  const type = class extends BASES[kind] {};
  for (const handler of handlers) type.prototype[handler] = () => undefined;
  return type;
}

/**
 * The options of `startApp` for an application whose classes do nothing. `codeBehind` holds
 * {name, kind, handlers?}, `routes` {name, path, layout, placeholders?, components?}, and `answered` paths.
 */
export function withCode({ codeBehind = [], controls = [], routes = [], answered = [] } = {}) {
  return {
    config: {
      codeBehind: Object.fromEntries(codeBehind.map((entry) => [entry.name, classFor(entry)])),
      controls: Object.fromEntries(controls.map((name) => [name, class extends cms.CompositeControl {}])),
      controllers: [...routes, ...answered.map((path) => ({ path }))].map(controllerFor),
    },
  };
}
