/** The methods of a code-behind that markup may name. */
import { BUILD } from './tree/control-state.js';
import { Fault } from './basics/errors.js';
import { nearestName, whatItHas } from './basics/names.js';

const OVERRIDES =
  /^(?:constructor|frameworkInitialize|createChildControls|renderChildren|render|renderControl|on(?:PreInit|Init|Load|PreRender|DataBinding|Render|Unload))$/;

const namesByPrototype = new WeakMap<object, readonly string[]>();

/** Every method that the class and its own ancestors add, apart from hooks. */
export function handlerNamesOf(prototype: object): readonly string[] {
  let names = namesByPrototype.get(prototype);
  if (names !== undefined) return names;
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { value }]) =>
    typeof value === 'function' && !OVERRIDES.test(name) ? name : [],
  );
  // Only the framework's own classes can define this method, since its key is not exported.
  const isFramework = Object.hasOwn(prototype, BUILD);
  names = isFramework
    ? []
    : [...new Set([...own, ...handlerNamesOf(Object.getPrototypeOf(prototype) as object)])];
  namesByPrototype.set(prototype, names);
  return names;
}

export function findHandler(owner: object, name: string): (...args: unknown[]) => unknown {
  checkHandler(handlerNamesOf(Object.getPrototypeOf(owner) as object), name);
  return (owner as Record<string, (...args: unknown[]) => unknown>)[name]?.bind(owner) ?? (() => undefined);
}

export function checkHandler(known: readonly string[], name: string): void {
  if (known.includes(name)) return;
  const has = whatItHas(known, 'Choose a code-behind that has it.');
  throw new Fault(
    'unknown-handler',
    `The code-behind has no method "${name}". ${has}`,
    nearestName(name, known),
  );
}
