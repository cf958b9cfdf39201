/** The client ids that ASP.NET gave controls, and how a template comes by the same. */

const MODES = ['predictable', 'static', 'autoid'] as const;

export type IdMode = (typeof MODES)[number];

/** Undefined for "Inherit". */
export function idModeOf(written: string | undefined): IdMode | undefined {
  return MODES.find((mode) => mode === written?.trim().toLowerCase());
}

interface Surroundings {
  /** The placeholders around, outermost first, each with the mode that markup gave it. Unknown in a user control. */
  readonly containers: readonly { readonly name: string; readonly mode: IdMode | undefined }[] | undefined;
  /** How many masters the page has. */
  readonly masters: number;
  /** What the markup around has set. */
  readonly mode: IdMode | undefined;
  /** What the page or the configuration has. */
  readonly pageMode: IdMode;
  /** Of containers that the template has no counterpart for, such as a Login. */
  readonly prefix: string;
}

export class Naming {
  constructor(readonly around: Surroundings) {}

  with(changes: Partial<Surroundings>): Naming {
    return new Naming({ ...this.around, ...changes });
  }

  inPlaceholder(name: string, own: IdMode | undefined): Naming {
    const [containers, mode] = [this.around.containers ?? [], own ?? this.around.mode];
    return this.with({ containers: [...containers, { name, mode }], mode });
  }

  /** In a user control, which can be placed anywhere, it is only the control's own part. */
  clientId(id: string, own: IdMode | undefined): string {
    const { containers = [], masters, pageMode, prefix } = this.around;
    const mode = own ?? this.around.mode ?? pageMode;
    if (mode === 'static') return id;
    const names = containers.map(({ name }) => name);
    if (mode === 'autoid') return [...Array<string>(masters).fill('ctl00'), ...names, prefix + id].join('_');
    const first = containers.findLastIndex((container) => (container.mode ?? pageMode) === 'static');
    return [...names.slice(Math.max(0, first)), prefix + id].join('_');
  }

  /** What a server element needs to be given that client id. */
  identity(id: string, own: IdMode | undefined): { id: string; clientidmode?: string } {
    const { containers, pageMode, prefix } = this.around;
    const mode = own ?? this.around.mode;
    if (containers === undefined)
      return mode === 'static'
        ? { id, clientidmode: mode }
        : { id: prefix + id, clientidmode: mode === 'predictable' ? mode : undefined };
    const wanted = this.clientId(id, own);
    const usual =
      pageMode === 'static' ? prefix + id : [...containers.map(({ name }) => name), prefix + id].join('_');
    return wanted === usual ? { id: prefix + id } : { id: wanted, clientidmode: 'static' };
  }
}
