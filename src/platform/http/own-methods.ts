/** A class's own methods by name, on which Nest's decorators keep what they say. No getter is called. */
export function methodsOf(prototype: object): [name: string, method: object][] {
  return Object.entries<{ value?: unknown }>(Object.getOwnPropertyDescriptors(prototype)).flatMap(
    ([name, { value }]) => (name !== 'constructor' && typeof value === 'function' ? [[name, value]] : []),
  );
}
