/** Gives each expression its value for a new visitor, and does what it does. */
import { foldCase } from '../../../../engine/index.js';
import { type Class, type FoundMember, isExtension, isOverride, isShared, lastOf } from './classes.js';
import { callControl, controlKey, setControl } from './controls.js';
import { entryAt, libraryCall, libraryMember } from './library.js';
import { checksAccess, FAILURE, refusalByCall, refusalBySetting } from './refusals.js';
import type { Frame, Runner } from './runner.js';
import { type Expression, isNumberType } from './syntax.js';
import {
  absent,
  dependingOn,
  either,
  GAP,
  type Instance,
  isNull,
  known,
  listOf,
  negation,
  objectOf,
  operate,
  originOf,
  PERSONAL,
  PLAIN,
  textOf,
  truthOf,
  unknown,
  unknownFrom,
  type Value,
  type Values,
} from './values.js';
import type { VisitState } from './visit-state.js';
import { RESULT } from './visual-basic.js';

type Of<Kind extends Expression['kind']> = Expression & { kind: Kind };

const GLOBAL = unknown(PLAIN, '');
/** Their static methods take the value as the first argument. */
const STATIC =
  /(?:^|\.)(?:string|convert|path|virtualpathutility|array|object|server|httputility|page|u?int\w*|long|bool\w*|guid)$|^$/;
const HOLDS_IDENTITY = /user|log|auth|role|admin|member|account|session/i;

export class Evaluator {
  readonly #state: VisitState;

  constructor(private readonly runner: Runner) {
    this.#state = runner.state;
  }

  /** For an expression that is a whole statement. */
  perform(expression: Expression, frame: Frame): void {
    if (expression.kind === 'call') this.#call(expression, frame, true);
    else this.value(expression, frame);
  }

  value(expression: Expression, frame: Frame): Value {
    const valueOf = (inner: Expression): Value => this.value(inner, frame);
    this.#state.step();
    switch (expression.kind) {
      case 'literal':
        return known(expression.value);
      case 'name':
        return this.#named(expression.name, frame);
      case 'member':
        return this.#member(this.#receiver(expression, frame), expression.name, frame);
      case 'call':
        return this.#call(expression, frame, false);
      case 'not':
        return negation(valueOf(expression.of));
      case 'binary':
        return this.#binary(expression, frame);
      case 'choice': {
        const test = valueOf(expression.test);
        const truth = truthOf(test);
        if (truth !== undefined)
          return dependingOn(test.origin, valueOf(truth ? expression.yes : expression.no));
        return this.#state.under({ isInDoubt: true }, () =>
          either(valueOf(expression.yes), valueOf(expression.no), test.origin),
        );
      }
      case 'assign':
        return this.#assign(expression, frame);
      case 'new':
        return this.#create(expression, frame);
      case 'list':
        return listOf(expression.items.map(valueOf));
      case 'cast': {
        const value = valueOf(expression.of);
        return isNumberType(expression.type) || /^bool(?:ean)?$/i.test(expression.type)
          ? this.#needed(value)
          : value;
      }
      case 'is': {
        const value = valueOf(expression.of);
        if (expression.as !== undefined) this.runner.declare(frame, expression.as, value);
        if (value.kind !== 'object') return isNull(value) ? known(false, value.origin) : unknownFrom(value);
        const { chain } = value.instance.type;
        const names = chain.flatMap(({ name, parts }) => [name, ...parts.flatMap(({ bases }) => bases)]);
        const isOne = names.some((name) => lastOf(name) === lastOf(expression.type));
        return isOne || this.runner.classes.named(expression.type, frame.part) ? known(isOne) : unknown();
      }
      case 'lambda':
        return functionOf((args) => this.runner.enter(frame, expression.body, expression.parameters, args));
      case 'other':
        for (const part of expression.parts) valueOf(part);
        return unknown();
    }
  }

  #binary({ sign, left, right }: Of<'binary'>, frame: Frame): Value {
    const first = this.value(left, frame);
    if (sign === '??') return isNull(first) ? dependingOn(first.origin, this.value(right, frame)) : first;
    if (sign !== '&&' && sign !== '||') return operate(sign, first, this.value(right, frame));
    const [decisive, truth] = [sign === '||', truthOf(first)];
    if (truth === decisive) return first;
    const second = this.#state.under(truth === undefined ? { isInDoubt: true } : {}, () =>
      this.value(right, frame),
    );
    if (truthOf(second) === decisive) return second;
    return truth === undefined ? unknown(originOf(first, second)) : dependingOn(first.origin, second);
  }

  /** A new visitor's missing value fails where one is needed. */
  #needed(value: Value): Value {
    const { isInDoubt, isForMembers } = this.#state.now;
    if (value.kind !== 'known' || value.value !== null) return value;
    if (value.origin === PERSONAL && value.isVague !== true && !isInDoubt && !isForMembers)
      this.runner.raise(FAILURE, PERSONAL);
    return absent(value.origin);
  }

  /** Nor can the empty text be parsed that a new visitor has in place of a number. */
  #parsed(text: Value): Value {
    return this.#needed(textOf(text) === '' && text.origin === PERSONAL ? known(null, PERSONAL) : text);
  }

  #receiver({ of, name, isOptional }: Of<'member'>, frame: Frame): Value {
    const value = this.value(of, frame);
    const takesNull = isOptional === true || /^(?:hasvalue|getvalueordefault)$/i.test(name);
    if (!isNull(value)) return value;
    return takesNull || this.runner.classes.offered(name, frame.part).length > 0
      ? absent(value.origin)
      : this.#needed(value);
  }

  #variable(name: string, { scopes }: Frame): string | undefined {
    return scopes.map((scope) => `${scope} ${name}`).find((key) => this.#state.read(key) !== undefined);
  }

  /** What a bare name means in its class, in a class around that, or in a module. */
  #inScope(name: string, { self, owner, part }: Frame): FoundMember[] {
    const { classes } = this.runner;
    const outer = classes.named(part.name.replace(/\.?[^.]*$/, ''));
    const foundIn = (type: Class | undefined): FoundMember[] => type?.find(name, part.file.isBasic) ?? [];
    const own = foundIn(owner);
    const derived = foundIn(self?.type).filter((one) => own.length === 0 || isOverride(one));
    const found = [...derived, ...own, ...foundIn(outer)];
    return found.length > 0 ? found : classes.offered(name, part);
  }

  #named(name: string, frame: Frame): Value {
    const variable = this.#state.read(this.#variable(name, frame) ?? '');
    if (variable !== undefined) return variable;
    if (name === 'this' || name === 'base') return selfOf(frame);
    const found = this.#inScope(name, frame);
    if (found.length > 0) return this.#read(found, frame.self, frame);
    const provided = this.#provided(frame.self, name);
    if (provided !== undefined) return provided;
    const library = libraryMember(GLOBAL, name, this.#state.page);
    const isOfPage = frame.self?.markup !== undefined && library.origin === PLAIN;
    const type = isOfPage ? undefined : this.runner.classes.named(name, frame.part);
    return type === undefined ? library : { kind: 'class', type, origin: PLAIN };
  }

  /** What ASP.NET gives a page, a master or a user control. */
  #provided(self: Instance | undefined, written: string): Value | undefined {
    if (self?.markup === undefined) return undefined;
    const [{ host }, id] = [this.runner, foldCase(written)];
    if (
      self.markup.elementWithId(id) !== undefined &&
      !/^(?:Session|Request|Response|User|Page)$/.test(written)
    )
      return { kind: 'control', owner: self, id, origin: PLAIN };
    const related = id === 'page' ? host.page : id === 'master' ? host.masterOf(self) : undefined;
    return related && objectOf(related);
  }

  #member(of: Value, name: string, frame: Frame): Value {
    const [{ page }, { host }] = [this.#state, this.runner];
    const self = this.#instanceOf(of);
    const found = this.#membersOf(of, name, frame);
    if (found.length > 0) return dependingOn(of.origin, this.#read(found, self, frame));
    if (of.kind === 'control') {
      const collection = /^(?:style|attributes|controls)$/.exec(name.toLowerCase())?.[0];
      return this.#state.read(controlKey(of, name)) ?? (collection ? { ...of, collection } : unknown());
    }
    if (of.kind === 'unknown' && of.path === 'context' && /^(?:current)?handler$/i.test(name) && host.page)
      return objectOf(host.page);
    const qualifier = of.kind === 'unknown' ? of.path : of.kind === 'class' ? of.type.name : '?';
    const type = qualifier.includes('?')
      ? undefined
      : this.runner.classes.named(`${qualifier}.${name}`, frame.part);
    if (type !== undefined) return { kind: 'class', type, origin: PLAIN };
    return this.#provided(self, name) ?? libraryMember(this.#asLibrary(of), name, page);
  }

  /** What a value's members are looked up in where its source has none of the name. */
  #asLibrary(of: Value): Value {
    if (of.kind === 'class') return unknown(PLAIN, lastOf(of.type.name));
    return of.kind === 'object' && (of.instance.markup !== undefined || of.instance.type.base === undefined)
      ? GLOBAL
      : of;
  }

  #membersOf(of: Value, name: string, { part }: Frame): FoundMember[] {
    return (of.kind === 'class' ? of.type : this.#instanceOf(of)?.type)?.find(name, part.file.isBasic) ?? [];
  }

  #instanceOf(of: Value): Instance | undefined {
    if (of.kind === 'control') return this.runner.host.controlAt(of);
    return of.kind === 'object' ? of.instance : undefined;
  }

  #read(found: readonly FoundMember[], self: Instance | undefined, frame: Frame): Value {
    const [first] = found as [FoundMember];
    const { kind, modifiers, name, parameters } = first.member;
    const call = (args: Values): Value => this.runner.call(found, self, args);
    // In Visual Basic a function needs no brackets.
    const isCalled = frame.part.file.isBasic && parameters.length === 0;
    if (kind === 'method' && !isCalled) return functionOf(call);
    if (kind !== 'field') return call([]);
    return this.#state.readOr(fieldKey(first, self), () => {
      const value = this.#state.under({ isInTry: false }, () => call([]));
      if (!isShared(first) || modifiers.some((word) => word === 'const' || word === 'readonly')) return value;
      // Some sites keep who has signed in in a static field. What other such fields hold by now is not known.
      if (truthOf(value) === false && HOLDS_IDENTITY.test(name)) return absent(PERSONAL);
      return value.kind === 'known' && truthOf(value) === false ? unknown() : value;
    });
  }

  #call({ of: callee, args: given }: Of<'call'>, frame: Frame, isStatement: boolean): Value {
    const { runner } = this;
    const valuesOf = (): Value[] => given.map((arg) => this.value(arg, frame));
    const isMethod = (found: readonly FoundMember[]): boolean =>
      found[0] !== undefined && (found[0].member.kind === 'method' || found[0].member.parameters.length > 0);
    if (callee.kind === 'name') {
      const { name } = callee;
      const other = name === 'base' ? frame.owner.base : name === 'this' ? frame.owner : undefined;
      if (other !== undefined) return runner.call(other.find('new'), frame.self, valuesOf());
      const found = this.#variable(name, frame) === undefined ? this.#inScope(name, frame) : [];
      if (isMethod(found)) return runner.call(found, frame.self, valuesOf());
      if (found.length === 0 && this.#variable(name, frame) === undefined)
        return this.#callLibrary(selfOf(frame), GLOBAL, name, valuesOf(), isStatement);
    }
    if (callee.kind !== 'member') return this.#index(this.value(callee, frame), valuesOf());

    const { name } = callee;
    const of = this.#receiver(callee, frame);
    const isOfBase = callee.of.kind === 'name' && callee.of.name === 'base';
    const found = isOfBase ? (frame.owner.base?.find(name) ?? []) : this.#membersOf(of, name, frame);
    const self = this.#instanceOf(of);
    if (isMethod(found)) return dependingOn(of.origin, runner.call(found, self, valuesOf()));
    if (found.length > 0) return this.#index(this.#read(found, self, frame), valuesOf());
    const extensions =
      of.kind === 'class' || isOfBase ? [] : runner.classes.offered(name, frame.part).filter(isExtension);
    if (extensions.length > 0) return runner.call(extensions, undefined, [of, ...valuesOf()]);
    return this.#callLibrary(of, this.#asLibrary(of), name, valuesOf(), isStatement);
  }

  #index(of: Value, args: Values): Value {
    if (of.kind === 'function') return of.call(args);
    const entry = of.kind === 'unknown' ? entryAt(of.path, args) : undefined;
    if (entry !== undefined) return this.#state.readOr(entry.key, () => entry.usual);
    if (of.kind === 'known') return args.length === 0 ? of : isNull(of) ? this.#needed(of) : unknownFrom(of);
    const item = of.kind === 'list' ? of.items[Number(textOf(args[0]))] : undefined;
    return item ?? unknownFrom(of, ...args);
  }

  /** `of` is what the method is called on, and `library` where its name is looked up. */
  #callLibrary(of: Value, library: Value, written: string, args: Values, isStatement: boolean): Value {
    const [state, name] = [this.#state, written.toLowerCase()];
    const [first = known(null), ...rest] = args;
    const ofControl = callControl(this.runner, of, name, args);
    if (ofControl !== undefined) return ofControl;
    const outer = library.kind === 'unknown' ? library.path : '?';
    const isStatic = STATIC.test(outer) && args.length > 0;
    const subject = isStatic && name === 'parse' ? this.#parsed(first) : first;
    const result = isStatic ? libraryCall(name, subject, rest) : libraryCall(name, of, args);
    if (result !== undefined) return result;

    const callee = libraryMember(library, name, state.page);
    const path = callee.kind === 'unknown' && callee.path !== '?' ? callee.path : `${outer}.${name}`;
    const entry = entryAt(path, args);
    if (entry !== undefined && name === 'add') state.write(entry.key, rest[0] ?? unknown());
    if (entry !== undefined) return this.#index(callee, args);
    if (/^session\.|signout$/.test(path)) state.hasSignedOut = true;
    else if (isStatement && of.kind !== 'known' && checksAccess(path) && !path.startsWith('response'))
      state.noteMissingSource(`calls ${path.replaceAll('?', '').replace(/^\.+/, '')}()`);
    state.refuse(refusalByCall(path, args, state.page));
    if (path.endsWith('membership.getuser') && args.length === 0) return known(null, PERSONAL);
    if (originOf(...args) === PERSONAL) state.handovers++;
    return callee.kind === 'unknown' ? unknown(originOf(callee, ...args), `${path}?`) : callee;
  }

  #create({ type: name, args }: Of<'new'>, frame: Frame): Value {
    const { runner } = this;
    const type = runner.classes.named(name, frame.part);
    const values = args.map((arg) => this.value(arg, frame));
    if (values[0]?.kind === 'function' && type === undefined) return values[0];
    if (type === undefined || /exception$/i.test(name)) {
      const text = [name, ...values.map(textOf)].join(GAP);
      return { kind: 'unknown', path: `${lastOf(name)}?`, text, origin: originOf(unknown(), ...values) };
    }
    const instance = runner.instantiate(type);
    runner.construct(instance, values);
    return objectOf(instance);
  }

  #assign({ to, sign, value: given }: Of<'assign'>, frame: Frame): Value {
    const [state, { runner }] = [this.#state, this];
    const own = this.value(given, frame);
    if (own.kind === 'function' && sign === '+' && (to.kind === 'name' || to.kind === 'member'))
      runner.host.subscribe(to.name, own.call);
    let whole = own;
    if (sign === '??') whole = this.#binary({ kind: 'binary', sign, left: to, right: given }, frame);
    else if (sign !== '') whole = operate(sign, this.value(to, frame), own);
    const value = state.now.origin === PERSONAL ? dependingOn(PERSONAL, whole) : whole;

    if (to.kind === 'call') {
      const [store, args] = [this.value(to.of, frame), to.args.map((arg) => this.value(arg, frame))];
      const entry = store.kind === 'unknown' ? entryAt(store.path, args) : undefined;
      callControl(runner, store, 'add', [...args, value]);
      if (entry === undefined) return value;
      state.readOr(entry.key, () => entry.usual);
      state.write(entry.key, dependingOn(entry.usual.origin, value));
      if (isNull(value)) state.hasSignedOut = true;
    }
    if (to.kind !== 'name' && to.kind !== 'member') return value;

    const { name } = to;
    const isResult = frame.part.file.isBasic && name === frame.name;
    const variable = to.kind === 'name' ? this.#variable(isResult ? RESULT : name, frame) : undefined;
    if (variable !== undefined) {
      state.write(variable, value);
      return value;
    }
    const of = to.kind === 'name' ? selfOf(frame) : this.#receiver(to, frame);
    const found = to.kind === 'name' ? this.#inScope(name, frame) : this.#membersOf(of, name, frame);
    const self = this.#instanceOf(of);
    if (found[0]?.member.kind === 'field') {
      this.#read(found, self, frame);
      state.write(fieldKey(found[0], self), value);
    } else if (/^masterpagefile$/i.test(name)) runner.host.load(textOf(value));
    else if (of.kind === 'unknown')
      state.refuse(refusalBySetting(`${of.path}.${name.toLowerCase()}`, value, state.page));
    else if (!setControl(state, of, name, value) && to.kind === 'name' && found.length === 0)
      runner.declare(frame, name, value);
    return value;
  }
}

function functionOf(call: (args: Values) => Value): Value {
  return { kind: 'function', call, origin: PLAIN };
}

function selfOf({ self }: Frame): Value {
  return self === undefined ? unknown() : objectOf(self);
}

function fieldKey(found: FoundMember, self: Instance | undefined): string {
  return `${isShared(found) ? '' : (self?.id ?? '')}:${found.owner.name}.${found.member.name}`;
}
