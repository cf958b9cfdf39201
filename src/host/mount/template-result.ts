import {
  Control,
  foldCase,
  type Page,
  type PageDefinition,
  type PageOptions,
  problemWithOptions,
  type PropertyValues,
} from '../../engine/index.js';
import type { Registered } from './options.js';

export interface TemplateOptions extends Partial<PageOptions> {
  readonly status?: number;
  readonly title?: string;
  readonly description?: string;
  /** The site's default locale if absent. */
  readonly locale?: string;
  /** What the layouts read as `data`. */
  readonly data?: Readonly<Record<string, unknown>>;
  /** A class to take part in the lifecycle, as a stored page's code-behind does. */
  readonly page?: Registered<Page>;
}

type Content = Control | { readonly name: string; readonly properties: PropertyValues | undefined };

export const CONTENT = Symbol('content');

/** Return one from any controller method, and the visitor gets a page in that layout of their site. */
export class TemplateResult {
  readonly #contents = new Map<string, Content[]>();

  constructor(
    /** The layout's name. */
    readonly masterName: string,
    readonly options: TemplateOptions = {},
  ) {
    const problem = problemWithOptions(options);
    if (problem !== undefined) throw new TypeError(problem);
  }

  /** Adds a control, or the component of that name, after any that the placeholder has been given. */
  addControl(placeholder: string, control: Control): this;
  addControl(placeholder: string, component: string, properties?: PropertyValues): this;
  addControl(placeholder: string, content: Control | string, properties?: PropertyValues): this {
    const name =
      [...this.#contents.keys()].find((known) => foldCase(known) === foldCase(placeholder)) ?? placeholder;
    const added = typeof content === 'string' ? { name: content, properties } : content;
    this.#contents.set(name, [...(this.#contents.get(name) ?? []), added]);
    return this;
  }

  [CONTENT](): PageDefinition['contents'] {
    return Array.from(this.#contents, ([placeholder, contents]) => ({
      placeholder,
      template: {
        instantiateIn(container, { page }) {
          for (const one of contents)
            container.add(one instanceof Control ? one : page.loadComponent(one.name, one.properties));
        },
      },
    }));
  }
}
