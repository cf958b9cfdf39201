/** One request of a new visitor, through the application's events and then those of a page and all that is in it. */
import { foldCase } from '../../../../engine/index.js';
import { getOrSet } from '../../conversion/lists.js';
import type { Place, Privacy } from '../../conversion/report.js';
import { resolvePath } from '../../reading/source-folder.js';
import type { Site } from '../application/application.js';
import { registrationOf } from '../application/registrations.js';
import type { MarkupFile } from '../syntax/markup-file.js';
import {
  attributeOf,
  type CodeNode,
  type ElementNode,
  elementsIn,
  idOf,
  isInert,
  isStatement,
  type MarkupNode,
  writtenAttributeOf,
} from '../syntax/nodes.js';
import { readCode } from '../syntax/tags.js';
import { Class, type FoundMember, isOverride } from './classes.js';
import { controlKey, type ControlRef } from './controls.js';
import { checksAccess, namesMembers, refusalByHtml } from './refusals.js';
import { type Frame, Runner, type FrameContext } from './runner.js';
import type { ClassPart } from './syntax.js';
import { TooComplex } from './tokens.js';
import {
  type Instance,
  objectOf,
  PERSONAL,
  PLAIN,
  truthOf,
  unknown,
  type Value,
  type Values,
} from './values.js';
import { VisitState } from './visit-state.js';

const APPLICATION_EVENTS = (
  'beginrequest authenticaterequest postauthenticaterequest authorizerequest postauthorizerequest ' +
  'postmaprequesthandler start acquirerequeststate postacquirerequeststate prerequesthandlerexecute'
).split(' ');
/** What a handler's name in Global.asax has before its event's. */
const APPLICATION_HANDLERS = ['application_', 'application_on', 'global_'];
const SESSION_HANDLERS = ['session_', 'session_on'];
const PAGE_EVENTS = 'preinit init initcomplete preload load loadcomplete prerender prerendercomplete'.split(
  ' ',
);
/** Methods of the lifecycle that are no events. */
const OVERRIDDEN_AT = new Map([
  ['preinit', ['processrequest', 'frameworkinitialize', 'initializeculture']],
  ['prerender', ['createchildcontrols']],
  ['prerendercomplete', ['render']],
]);
const MOST_INSTANCES = 500;
/** A LoginView makes these only for those who have signed in. */
export const FOR_MEMBERS = /^(?:loggedintemplate|rolegroups)$/;
/** These are made once for each item of data, if there is any. */
const FOR_ITEMS = /itemtemplate$|^columns$/;
const CONTEXT = unknown(PLAIN, 'context');

/** Markup that a new visitor would not have seen, or may not have. */
export interface Unseen {
  /** Those who have signed in may see it. */
  readonly isForMembers: boolean;
  /** Of the code that hides a control. Undefined for markup between statements. */
  readonly hiddenAt?: Place | undefined;
}

export class Visit {
  page: Instance | undefined;
  /** By file, what was not seen of its markup. */
  readonly unseen = new Map<MarkupFile, Map<MarkupNode, Unseen>>();
  readonly #state: VisitState;
  readonly #runner: Runner;
  readonly #instances: Instance[] = [];
  readonly #masters = new Map<Instance | undefined, Instance | undefined>();
  readonly #placed = new Map<string, Instance | undefined>();
  readonly #handlers: { event: string; handler: (args: Values) => Value }[] = [];
  readonly #reached = new Map<MarkupNode, 'shown' | 'in doubt' | 'for members'>();

  constructor(
    private readonly site: Site,
    /** The file that is asked for, from the site's root. */
    path: string,
  ) {
    this.#state = new VisitState(path);
    this.#runner = new Runner(this.#state, site.code.classes, this);
  }

  get guard(): Privacy | undefined {
    return this.#state.guard;
  }

  /** A plain file has no markup, and meets only the application's events. `master` is the path of a page's. */
  run(file?: MarkupFile, master?: string): this {
    this.#unlessTooComplex(() => {
      this.page = file && this.#make(file, master);
      this.#runApplication();
      // A master or a user control may join while the events are under way.
      const done = new Map<Instance, number>();
      for (const turn of PAGE_EVENTS.keys())
        for (const instance of this.#instances) {
          if (!done.has(instance)) this.#runner.construct(instance, []);
          for (const event of PAGE_EVENTS.slice(done.get(instance) ?? 0, turn + 1))
            this.#raise(instance, event);
          done.set(instance, turn + 1);
        }
    });
    for (const instance of this.#instances) {
      const { markup, type } = instance;
      if (markup === undefined || this.unseen.has(markup)) continue;
      this.unseen.set(markup, new Map());
      this.#render(instance, markup, markup.markup.nodes, type.parts[0] as ClassPart);
    }
    return this;
  }

  masterOf(instance: Instance | undefined): Instance | undefined {
    return this.#masters.get(instance);
  }

  /** The user control that a tag places. */
  controlAt(tag: ControlRef): Instance | undefined {
    return this.#placed.get(controlKey(tag, ''));
  }

  subscribe(event: string, handler: (args: Values) => Value): void {
    if (!this.#state.now.isForMembers) this.#handlers.push({ event: event.toLowerCase(), handler });
  }

  /** A user control or a master, by the path that the code gives. */
  load(path: string): void {
    const file = this.#fileAt(resolvePath(path, this.#state.place.file));
    const isNew = file !== undefined && !this.#instances.some(({ markup }) => markup === file);
    if (isNew && !this.#state.now.isForMembers) this.#make(file);
  }

  reach(node: MarkupNode, frame: Frame): void {
    const [state, { now }] = [this.#state, this.#state];
    const isPersonal = now.origin === PERSONAL;
    const status = now.isForMembers ? 'for members' : now.isInDoubt ? 'in doubt' : 'shown';
    if (this.#reached.get(node) !== 'shown') this.#reached.set(node, status);
    if (now.isForMembers) return;
    if (node.kind === 'text' && isPersonal) state.refuse(refusalByHtml(node.text, state.page));
    const markup = frame.self?.markup;
    if (node.kind !== 'code' || markup === undefined) return;
    const [{ code }, { isBasic }] = [this.site, frame.part.file];
    const included = code.includedBy(node, markup);
    const isBinding = /^<%\s*#/.test(markup.sourceOf(node));
    if (included !== undefined) {
      const block = code.blockOf(included.markup.nodes, included, isBasic);
      this.#runner.enter({ ...frame, part: code.partOf(included, isBasic) }, block);
    } else if (node.form === 'statement' || (node.form === 'expression' && !isBinding))
      this.#valueOf(node, node.start, frame);
  }

  #fileAt(path: string): MarkupFile | undefined {
    return this.site.files.get(foldCase(path));
  }

  #unlessTooComplex(run: () => void): void {
    try {
      run();
    } catch (error) {
      // A chain of thousands of operators or cases overflows the stack.
      if (!(error instanceof TooComplex || error instanceof RangeError)) throw error;
      const { place, page } = this.#state;
      const at = place.file === '' ? { file: page } : place;
      this.#state.note('has code that is too involved to be followed', false, at);
    }
  }

  /** With its masters and the user controls that it places. */
  #make(file: MarkupFile, master = file.setting('masterpagefile'), around: MarkupFile[] = []): Instance {
    // Its markup must be gone through even if its class cannot be read.
    let type = new Class([this.site.code.partOf(file, file.isBasic)], undefined);
    this.#unlessTooComplex(() => (type = this.site.code.classOf(file)));
    const instance = this.#runner.instantiate(type, file);
    if (this.#instances.push(instance) > MOST_INSTANCES) throw new TooComplex();
    const { chain, lacking } = instance.type;
    for (const part of chain.flatMap(({ parts }) => parts)) this.#runner.noteGuardAttribute(part, part.file);
    // A site that was deployed without its source lacks every file's own class. If nobody can sign in, that hides no check.
    const isHarmless =
      lacking?.part === type.parts[0] &&
      !this.site.code.hasSignIn &&
      ![file.path, lacking?.name ?? ''].some(namesMembers);
    if (lacking !== undefined && !isHarmless)
      this.#state.noteMissingSource(
        `builds on the class ${lacking.name}`,
        lacking.part.file.placeOf(lacking.part.at),
      );
    const makeAt = (path: string): Instance | undefined => {
      const inner = this.#fileAt(path);
      return inner && inner !== file && !around.includes(inner)
        ? this.#make(inner, undefined, [...around, file])
        : undefined;
    };
    const chosen = file.role === 'page' ? this.site.conversion.master : undefined;
    if (master) this.#masters.set(instance, makeAt(resolvePath(master, file.path)) ?? makeAt(chosen ?? ''));
    const made = new Map<string, Instance | undefined>();
    const place = (element: ElementNode): void => {
      if (FOR_MEMBERS.test(element.tag)) return;
      const path = registrationOf(this.site, file, element.tag)?.path;
      if (path !== undefined) {
        const control = getOrSet(made, path, () => makeAt(path));
        this.#placed.set(controlKey({ owner: instance, id: idOf(element) }, ''), control);
      }
      elementsIn(element.children).forEach(place);
    };
    elementsIn(file.markup.nodes).forEach(place);
    return instance;
  }

  #runApplication(): void {
    const [runner, { globalAsax }] = [this.#runner, this.site.code];
    const application = globalAsax && runner.instantiate(this.site.code.classOf(globalAsax));
    if (application !== undefined) {
      runner.construct(application, []);
      runner.call(application.type.find('init'), application, []);
    }
    const modules = ['system.web/httpmodules/add', 'system.webserver/modules/add'].flatMap((list) =>
      this.site.configuration.elements('', list),
    );
    for (const { attributes, line } of modules) {
      const name = attributes.get('type')?.split(',', 1).join('').trim() ?? '';
      const type = this.site.code.classes.named(name);
      const mayCheck = checksAccess(name) || /auth|log[io]n|sso/i.test(name);
      if (type !== undefined) runner.call(type.find('init'), runner.instantiate(type), [CONTEXT]);
      else if (mayCheck && !/^(?:System|Microsoft)\./.test(name))
        this.#state.noteMissingSource(`adds the module ${name}`, { file: 'web.config', line });
    }
    for (const event of APPLICATION_EVENTS) {
      const prefixes = event === 'start' ? SESSION_HANDLERS : APPLICATION_HANDLERS;
      for (const prefix of prefixes)
        runner.call(application?.type.find(prefix + event) ?? [], application, [CONTEXT, unknown()]);
      this.#notify(event, CONTEXT);
    }
  }

  #raise(instance: Instance, event: string): void {
    const { type, markup } = instance;
    const bound = markup?.elements.map((element) => attributeOf(element, `on${event}`)?.toLowerCase());
    const named = [`page_${event}`, ...(bound ?? [])];
    const isHandler = ({ member }: FoundMember): boolean =>
      named.includes(member.name.toLowerCase()) || member.handles.includes(event);
    const isOverridden = ({ member, owner }: FoundMember): boolean =>
      type.find(member.name).some((one) => isOverride(one) && one.owner.chain.indexOf(owner) > 0);
    for (const name of [...(OVERRIDDEN_AT.get(event) ?? []), `on${event}`])
      this.#runner.call(type.find(name), instance, [CONTEXT]);
    for (const found of type.chain.toReversed().flatMap(({ own }) => own.filter(isHandler)))
      this.#runner.call(
        isOverridden(found) ? type.find(found.member.name).filter((one) => !isHandler(one)) : [found],
        instance,
        [objectOf(instance), unknown()],
      );
    this.#notify(event, objectOf(instance));
  }

  #notify(event: string, sender: Value): void {
    const due = this.#handlers.filter((one) => one.event === event);
    for (const one of due) this.#handlers.splice(this.#handlers.indexOf(one), 1);
    for (const { handler } of due) handler([sender, unknown()]);
  }

  #valueOf(code: CodeNode, at: number, frame: FrameContext): Value {
    return this.#runner.enter(frame, this.site.code.expressionOf(code, at, frame.part.file.isBasic));
  }

  #render(instance: Instance, file: MarkupFile, siblings: readonly MarkupNode[], part: ClassPart): void {
    const frame = { scopes: [], self: instance, owner: instance.type, part, name: '' };
    const unseen = this.unseen.get(file) as Map<MarkupNode, Unseen>;
    const statements = new Set<MarkupNode>(siblings.filter(isStatement));
    this.#unlessTooComplex(() => {
      if (siblings.some(({ kind }) => kind === 'code'))
        this.#runner.enter(frame, this.site.code.blockOf(siblings, file, part.file.isBasic));
    });
    const whole = siblings === file.markup.nodes ? this.#hidingOf({ owner: instance, id: '' }) : undefined;
    for (const node of siblings) {
      const status = statements.size > 0 ? this.#reached.get(node) : 'shown';
      const hiding = whole ?? (node.kind === 'element' ? this.#hidingOfElement(node, frame) : undefined);
      if (statements.has(node)) continue;
      if (status !== 'shown' && !isInert(node)) unseen.set(node, { isForMembers: status === 'for members' });
      else if (hiding !== undefined) unseen.set(node, hiding);
      if (node.kind !== 'element') continue;
      // What is unseen is still gone through, for the case that a person publishes the page.
      const isMade = !unseen.has(node) && !FOR_ITEMS.test(node.tag);
      const { guard } = this.#state;
      this.#render(instance, file, node.children, part);
      if (!isMade) this.#state.guard = guard;
    }
  }

  #hidingOfElement(node: ElementNode, frame: FrameContext & { self: Instance }): Unseen | undefined {
    const id = idOf(node);
    const written = writtenAttributeOf(node, 'visible') ?? '';
    const condition = written.startsWith('<%') ? readCode(written, 0) : undefined;
    if (condition === undefined) return id === '' ? undefined : this.#hidingOf({ owner: frame.self, id });
    let value = unknown();
    const { guard } = this.#state;
    this.#unlessTooComplex(() => (value = this.#valueOf(condition, node.start, frame)));
    this.#state.guard = guard;
    const isShown = truthOf(value) ?? value.origin === PLAIN;
    return isShown ? undefined : { isForMembers: value.origin === PERSONAL };
  }

  #hidingOf(control: ControlRef): Unseen | undefined {
    const key = controlKey(control, 'visible');
    const value = this.#state.read(key);
    return value?.origin === PERSONAL && truthOf(value) !== true
      ? { isForMembers: true, hiddenAt: this.#state.hiddenAt.get(key) }
      : undefined;
  }
}
