import 'reflect-metadata';
import { methodsOf } from '../../platform/http/own-methods.js';

const KEY = 'masterpage:uses-layout';

export interface LayoutUse {
  readonly layout: string;
  readonly placeholders: readonly string[];
  readonly components: readonly string[];
}

/**
 * Declares the layout that a route's TemplateResult, or a page made of code, is shown in. Impact reports then
 * count it, and a publish that would take away what it names is refused.
 */
export function UsesLayout(
  layout: string,
  { placeholders = [], components = [] }: Partial<Omit<LayoutUse, 'layout'>> = {},
): ClassDecorator & MethodDecorator {
  const use: LayoutUse = { layout, placeholders, components };
  return (target: object, _key?: string | symbol, descriptor?: PropertyDescriptor): void => {
    Reflect.defineMetadata(KEY, use, (descriptor?.value ?? target) as object);
    if (descriptor !== undefined) return;
    // On a controller, it stands for every method that has not said otherwise.
    for (const [, method] of methodsOf((target as { prototype: object }).prototype))
      if (!Reflect.hasMetadata(KEY, method)) Reflect.defineMetadata(KEY, use, method);
  };
}

/** Of a page's class, or of a route's handler. */
export function layoutUseOf(target: object): LayoutUse | undefined {
  return Reflect.getMetadata(KEY, target) as LayoutUse | undefined;
}
