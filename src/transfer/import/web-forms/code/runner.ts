/** Follows statements as far as their tests can be decided, and both ways where they cannot. */
import type { Class, Classes, FoundMember } from './classes.js';
import { Evaluator } from './evaluator.js';
import { libraryMember } from './library.js';
import { checksAccess, type Refusal, refusalByThrow } from './refusals.js';
import type { Block, ClassPart, CodeFile, Annotations, Parameter, Statement } from './syntax.js';
import {
  dependingOn,
  either,
  type Instance,
  known,
  listOf,
  OPAQUE,
  type Origin,
  originOf,
  PERSONAL,
  PLAIN,
  truthOf,
  unknown,
  unknownFrom,
  type Value,
  type Values,
} from './values.js';
import type { Circumstances, VisitState } from './visit-state.js';
import type { Visit } from './visit.js';

const DEEPEST_CALL = 24;
/** What only signed-in visitors reach is followed just to learn what it changes. */
const DEEPEST_CALL_FOR_MEMBERS = 4;
/** The steps that a page's call of another class may take. Each call in that gets a share of what is left. */
const STEPS_OF_HELPER = 1_500;
const SHARE_OF_CALL = 0.75;
const LONGEST_LOOP = 50;

/** One call of a method. */
export interface Frame {
  /** What the keys of its variables begin with. A lambda has those of the frames around it too. */
  readonly scopes: readonly number[];
  readonly self: Instance | undefined;
  readonly owner: Class;
  readonly part: ClassPart;
  readonly name: string;
  /** The keys of those that it has declared. */
  readonly variables: string[];
  result: Value | undefined;
  /** Of the tests that decided where it returned. */
  origin: Origin;
}

/** What a frame is made from. */
export type FrameContext = Omit<Frame, 'variables' | 'result' | 'origin'>;

type Flow = 'next' | 'break' | 'return';

class Thrown extends Error {
  constructor(readonly origin: Origin) {
    super();
  }
}

export class Runner {
  readonly evaluator: Evaluator;
  readonly #calls: Block[] = [];
  #membersFrom = 0;
  #count = 0;
  /** Past this step, the helper under way calls no others. */
  #lastStep = Infinity;

  constructor(
    readonly state: VisitState,
    readonly classes: Classes,
    readonly host: Visit,
  ) {
    this.evaluator = new Evaluator(this);
  }

  instantiate(type: Class, markup?: Instance['markup']): Instance {
    return { id: ++this.#count, type, markup };
  }

  /** Runs the constructors, the base's first, except those that another calls with arguments. */
  construct(instance: Instance, args: Values): void {
    for (const type of instance.type.chain.toReversed()) {
      const own = type.own.filter(
        ({ member }) => member.name === 'new' && !member.modifiers.includes('static'),
      );
      if (type === instance.type || own.some(({ member }) => member.parameters.length === 0))
        this.call(own, instance, type === instance.type ? args : []);
    }
  }

  /** Calls the overload that fits best. */
  call(overloads: readonly FoundMember[], self: Instance | undefined, args: Values): Value {
    const countOf = ({ member }: FoundMember): number => member.parameters.length;
    const found =
      overloads.find((one) => countOf(one) === args.length) ??
      overloads.find((one) => countOf(one) > args.length) ??
      overloads[0];
    if (found === undefined) return unknown();
    const { member, owner, file } = found;
    this.noteGuardAttribute(member, file);
    const part = (owner.parts.find((one) => one.file === file) ?? owner.parts[0]) as ClassPart;
    const [{ steps, page }, lastStep] = [this.state, this.#lastStep];
    if (steps > lastStep && member.kind !== 'field')
      return libraryMember(unknownFrom(...args), member.name, page);
    if (self?.markup === undefined || lastStep < Infinity)
      this.#lastStep = steps + Math.min(STEPS_OF_HELPER, SHARE_OF_CALL * (lastStep - steps));
    try {
      const context = { scopes: [], self, owner, part, name: member.name };
      return this.enter(context, member.body(), member.parameters, args);
    } finally {
      this.#lastStep = lastStep;
    }
  }

  /** Notes an attribute that demands a signed-in visitor. */
  noteGuardAttribute({ attributes, at }: Annotations, file: CodeFile): void {
    if (!attributes.some((name) => name.includes('principalpermission') || checksAccess(name))) return;
    const finding = 'has an attribute that demands a visitor who has signed in';
    this.state.note(finding, !this.state.now.isInDoubt, file.placeOf(at));
  }

  enter(around: FrameContext, body: Block, parameters: readonly Parameter[] = [], args: Values = []): Value {
    const { state } = this;
    const deepest = state.now.isForMembers ? this.#membersFrom + DEEPEST_CALL_FOR_MEMBERS : DEEPEST_CALL;
    if (this.#calls.includes(body) || this.#calls.length >= deepest) return unknownFrom(...args);
    const scopes = [++this.#count, ...around.scopes];
    const frame: Frame = { ...around, scopes, variables: [], result: undefined, origin: PLAIN };
    for (const [index, { name, usual, takesRest }] of parameters.entries()) {
      const isSpread = takesRest === true && args[index]?.kind !== 'list';
      const given = isSpread ? listOf(args.slice(index)) : args[index];
      this.declare(frame, name, given ?? (usual ? this.evaluator.value(usual, frame) : unknown()));
    }
    const { place } = state;
    this.#calls.push(body);
    try {
      state.under({}, () => this.#block(body, frame));
    } finally {
      this.#calls.pop();
      state.place = place;
      // A page's handler may leave a lambda behind that reads them.
      if (this.#calls.length > 0) state.forget(frame.variables);
    }
    return frame.result ?? known(null);
  }

  declare({ scopes, variables }: Frame, name: string, value: Value): void {
    const key = `${scopes[0] ?? 0} ${name}`;
    variables.push(key);
    this.state.write(key, value);
  }

  /** An exception: it goes to its catch, or else the visitor gets an error. */
  raise(refusal: Refusal, origin: Origin): void {
    const { state } = this;
    if (state.now.isInTry)
      throw new Thrown(refusal.isAboutAccess ? PERSONAL : originOf(state.now, { origin }));
    // Code that checks its own arguments and settings is full of exceptions that never come.
    if (refusal.isAboutAccess || !state.now.isInDoubt) state.refuse(refusal, origin);
  }

  #block(block: Block, frame: Frame): Flow {
    for (const statement of block) {
      const flow = this.#statement(statement, frame);
      if (flow !== 'next') return flow;
    }
    return 'next';
  }

  #statement(statement: Statement, frame: Frame): Flow {
    const { state, evaluator } = this;
    state.step();
    state.place = frame.part.file.placeOf(statement.at);
    switch (statement.kind) {
      case 'do':
        evaluator.perform(statement.value, frame);
        return 'next';
      case 'declare':
        this.declare(frame, statement.name, evaluator.value(statement.value, frame));
        return 'next';
      case 'markup':
        this.host.reach(statement.node, frame);
        return 'next';
      case 'return': {
        const value = dependingOn(frame.origin, evaluator.value(statement.value, frame));
        if (!state.now.isForMembers || this.#calls.length > this.#membersFrom)
          frame.result = frame.result === undefined ? value : either(frame.result, value, frame.origin);
        return 'return';
      }
      case 'throw':
        this.raise(refusalByThrow(evaluator.value(statement.value, frame)), PLAIN);
        return 'return';
      case 'break':
        return 'break';
      case 'goto':
        if (state.now.origin === PERSONAL)
          state.note('jumps elsewhere for a new visitor, which is not followed', false);
        return 'next';
      case 'breakable':
        return this.#breakable(frame, () => this.#block(statement.body, frame));
      case 'each':
        return this.#breakable(frame, () => this.#each(statement, frame));
      case 'try':
        return this.#try(statement, frame);
      case 'if':
        return this.#branch(evaluator.value(statement.test, frame), statement.yes, statement.no, frame);
    }
  }

  #breakable(frame: Frame, run: () => Flow): Flow {
    const [{ now }, { result }] = [this.state, frame];
    const flow = run();
    if (frame.result === result) this.state.now = now;
    return flow === 'break' ? 'next' : flow;
  }

  #each({ name, of, body }: Statement & { kind: 'each' }, frame: Frame): Flow {
    const list = this.evaluator.value(of, frame);
    if (list.kind !== 'list' || list.items.length > LONGEST_LOOP) {
      this.declare(frame, name, unknownFrom(list));
      const isEmpty = list.kind === 'known' && truthOf(list) === false;
      return this.#branch(isEmpty ? list : unknown(), body, [], frame);
    }
    for (const item of list.items) {
      this.declare(frame, name, item);
      const flow = this.#block(body, frame);
      if (flow !== 'next') return flow;
    }
    return 'next';
  }

  #try({ body, rescue }: Statement & { kind: 'try' }, frame: Frame): Flow {
    const { state } = this;
    if (rescue === undefined) return this.#block(body, frame);
    const { now, handovers } = state;
    let flow: Flow;
    try {
      state.goOnUnder({ isInTry: true });
      flow = this.#block(body, frame);
    } catch (error) {
      if (!(error instanceof Thrown)) throw error;
      state.now = now;
      return this.#within({ origin: error.origin }, rescue, frame);
    }
    state.goOnUnder({ isInTry: now.isInTry });
    // Code with no source may throw at what it was given.
    if (state.handovers > handovers)
      state.aside({ isInDoubt: true }, () => this.#attempt(rescue, { ...frame }));
    return flow;
  }

  #within(change: Partial<Circumstances>, block: Block, frame: Frame): Flow {
    const [{ origin }, { state }] = [frame, this];
    frame.origin = originOf(frame, { origin: change.origin ?? PLAIN });
    const [flow, inner] = state.under(change, () => [this.#block(block, frame), state.now] as const);
    // If some way through it has returned, what follows depends on that.
    if (frame.result === undefined) frame.origin = origin;
    else if (flow === 'next') state.goOnUnder({ isInDoubt: inner.isInDoubt });
    return flow;
  }

  /** A way that may not be taken. What it throws for no personal reason only ends that way. */
  #attempt(block: Block, frame: Frame): Flow {
    try {
      return this.#block(block, frame);
    } catch (error) {
      if (!(error instanceof Thrown) || (error.origin === PERSONAL && !this.state.now.isForMembers))
        throw error;
      return 'return';
    }
  }

  #branch(test: Value, yes: Block, no: Block, frame: Frame): Flow {
    const { state } = this;
    const { origin } = test;
    const truth = origin === PERSONAL && state.now.isForMembers ? undefined : truthOf(test);
    if (truth === undefined) return this.#bothWays(origin, yes, no, frame);
    const [taken, other] = truth ? [yes, no] : [no, yes];
    const { departures } = state;
    if (origin === PERSONAL) {
      const isDecisive = this.#leavesForMembers(other, frame);
      const flow = this.#within({ origin }, taken, frame);
      if (isDecisive) {
        state.goOnUnder({ origin });
        frame.origin = origin;
      }
      return flow;
    }
    const flow = this.#block(taken, frame);
    if (state.departures === departures || state.now.isForMembers) return flow;
    // A page that needs a query sends a plain request elsewhere. Its guard may lie on the other way.
    state.departures = departures;
    frame.result = undefined;
    return this.#block(other, frame);
  }

  /** Whether signed-in visitors go no further than this block, so that what follows is for the rest alone. */
  #leavesForMembers(block: Block, frame: Frame): boolean {
    const { state } = this;
    const { departures, handovers } = state;
    this.#membersFrom = this.#calls.length;
    const [leaves, changes] = state.aside({ origin: PERSONAL, isForMembers: true }, () => {
      const flow = this.#attempt(block, { ...frame });
      return flow !== 'next' || state.departures > departures || state.now.isInDoubt;
    });
    Object.assign(state, { departures, handovers });
    state.markPersonal(changes);
    return leaves;
  }

  #bothWays(origin: Origin, yes: Block, no: Block, frame: Frame): Flow {
    const { state } = this;
    const [before, { departures }] = [frame.origin, state];
    frame.origin = originOf(frame, { origin });
    // Where only the clock or the browser decides, the first way stands for what visitors see.
    const isFirstInDoubt = state.now.isInDoubt || origin >= OPAQUE;
    const [first, ofFirst] = state.aside({ origin, isInDoubt: isFirstInDoubt }, () =>
      this.#attempt(yes, frame),
    );
    const [second, ofSecond] = state.aside({ origin, isInDoubt: true }, () => this.#attempt(no, frame));
    state.merge(ofFirst, ofSecond, origin);
    if (!state.now.isForMembers) state.departures = departures;
    if (first !== 'next' && second !== 'next') return first === second ? first : 'break';
    if (first !== second || frame.result !== undefined) state.goOnUnder({ origin, isInDoubt: true });
    else frame.origin = before;
    return 'next';
  }
}
