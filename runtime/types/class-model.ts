import {
  type Facts,
  type Link,
  type ProducerDescriptor,
  type Obstacle,
  type ParameterDescriptor,
  type ParameterList,
} from "../descriptor.js";
import { readDefinition, type Description } from "./definition.js";
import { checkUndescribed } from "./marked-classes.js";
import { NONE, linkedClass, makeType, readType, supertypesOf, type Class, type TypeSource, type Type } from "./type.js";

export interface Parameter {
  readonly descriptor: ParameterDescriptor;
  /** The key in lower case. */
  readonly key: string;
  readonly type: Type;
  /** The builder's method that takes it. */
  readonly setter: string | undefined;
}

/** How a component is made. */
export interface Producer {
  readonly class: Class;
  readonly type: Type;
  readonly parameters: readonly Parameter[];
  /** How the parameters are grouped into arguments, if any argument is an options object. */
  readonly grouping?: ParameterList;
  /** The static method to call, the name of a function, or none for the constructor. */
  readonly method?: string;
  /** `class` is a function, which is called itself. */
  readonly isFunction?: boolean;
  readonly isBuilder?: boolean;
  readonly async?: boolean;
  /** The product is someone else's to dispose. */
  readonly borrowed?: boolean;
  /** What the return type of a scoped factory says that its product observes. */
  readonly promised?: readonly Observed[];
  /** What the component observes. Only for a constructor is that known beforehand. */
  readonly observed?: readonly Observed[];
  /** It is a constructor with no descriptor, which may be a wrapper of some other class. */
  readonly isUndescribed?: boolean;
  /** If its class is scoped: the descriptor that says so. */
  readonly scoped: TypeSource | undefined;
}

type Inspection = Pick<ClassModel, "type" | "observed"> & Partial<Pick<ClassModel, "scoped">>;

type Methods = Record<string, unknown>;

export type Observed = readonly [method: string, event: Type];

export { untransformed } from "./definition.js";

const models: WeakMap<Class, ClassModel> = new WeakMap();
let localClasses = 0;

function readParameter(
  descriptor: ParameterDescriptor,
  source: TypeSource,
  args: readonly Type[],
  setter?: string,
): Parameter {
  return { descriptor, key: descriptor.key.toLowerCase(), type: readType(descriptor.type, source, args), setter };
}

function groupingOf(list: ParameterList): ParameterList | undefined {
  return list.some(Array.isArray) ? list : undefined;
}

/** Each member of an options object is a parameter of its own. */
function readParameters(list: ParameterList, source: TypeSource, args: readonly Type[]): Parameter[] {
  const descriptors = groupingOf(list)?.flat() ?? (list as ParameterDescriptor[]);
  return descriptors.map((descriptor) => readParameter(descriptor, source, args));
}

/** Inherited members, then the class's own; an overridden one appears once. */
function overlay<T>(inherited: readonly T[], own: readonly T[], nameOf: (member: T) => unknown): readonly T[] {
  return [...new Map([...inherited, ...own].map((member) => [nameOf(member), member])).values()];
}

/** The type arguments with which `subtype` is the generic type `id`. */
function argumentsFor(id: string, subtype: Type): readonly Type[] | undefined {
  return supertypesOf(subtype).find((known) => known.id === id)?.args;
}

/** A class's type with the arguments that its heir has for it, or else with those that are given. */
function applied(declared: Type, given: readonly Type[], heir?: Type): Type {
  const args = (heir && argumentsFor(declared.id, heir)) ?? given;
  return args.length ? makeType(declared.id, args, declared.source) : declared;
}

/** The id of a local class is that of every class that its function makes, so each of those is given a number. */
function identityOf({ local, name }: Description, own: Type): Type {
  if (local) return makeType(`${++localClasses}#${name}`);
  return own.args.length ? makeType(own.id) : own;
}

function inheritedParameters({ pixie, needsArguments }: Description, giver?: ClassModel): ClassModel["parameters"] {
  const inherited = giver?.parameters ?? NONE;
  // Only the compiler, which a stand-in has not met, can tell that unknown parameters may be left out.
  if (!pixie || (inherited !== "unknown" && inherited !== NONE)) return inherited;
  return needsArguments ? "undecorated" : NONE;
}

function readProducer(target: Class, producer: ProducerDescriptor, source: ClassModel): Producer {
  const builder = producer.builder === undefined ? undefined : readType(producer.builder, source);
  const type = readType(producer.returns, source);
  // The id of a local class does not say which run of its function made it, so its own product has its number too.
  const isOwnLocal = source.localId !== undefined && supertypesOf(type).some(({ id }) => id === source.localId);
  return {
    class: target,
    type: isOwnLocal ? makeType("&", [type, source.identity]) : type,
    parameters: [
      ...readParameters(producer.params, source, NONE),
      ...((builder && linkedModel(builder)?.setters) ?? NONE),
    ],
    grouping: groupingOf(producer.params),
    method: producer.method,
    isFunction: producer.function,
    isBuilder: !!builder,
    async: producer.async,
    borrowed: producer.borrowed,
    promised: producer.observers?.map(([method, ref]) => [method, readType(ref, source)]),
    scoped: source.scoped,
  };
}

/**
 * The classes that are linked as `!0`, `!1`…, which are declared with markers, or as `+0`, `+1`…, whose observers a
 * mixin may have copied. `transformer/analysis/links/side-links.ts` writes both.
 */
function listedClasses({ link }: TypeSource, list: "!" | "+"): readonly Class[] {
  // A descriptor method with no parameter links nothing, and would only make its descriptor again.
  if (!link?.length) return NONE;
  const classes: Class[] = [];
  for (let next; typeof (next = link(list + classes.length)) === "function";) classes.push(next);
  return classes;
}

/** Markers leave nothing that could run. So only the code that saw their declarations knows to miss the descriptor. */
function checkMarked(source: TypeSource): void {
  for (const target of listedClasses(source, "!")) if (!modelOf(target).described) checkUndescribed(target, source);
}

/** A class's descriptor joined with those of its ancestors. It is the source of the types in that descriptor. */
export class ClassModel implements TypeSource {
  declare readonly name: string;
  declare readonly described: boolean;
  declare readonly facts: Facts | undefined;
  declare readonly link: Link | undefined;
  /** What `get(Class)` asks for. */
  declare readonly identity: Type;
  /** What an instance is. */
  declare readonly type: Type;
  /** The constructor's parameters. They are `unknown` if the class that declares it has no descriptor. */
  declare readonly parameters: readonly Parameter[] | Obstacle | "unknown";
  declare readonly grouping: ParameterList | undefined;
  declare readonly setters: readonly Parameter[];
  declare readonly observed: readonly Observed[];
  /** The descriptor that marks the class or an ancestor as scoped, if one does. */
  declare readonly scoped: TypeSource | undefined;
  readonly #class: Class;
  readonly #descriptor: Description;
  /** The model of the class as it was written. That is another if this class is what a decorator made of it. */
  readonly #original: ClassModel;
  #producer: Producer | undefined;

  /** `heir` is the type of a subclass, which knows the type arguments where a mixin between the two does not. */
  constructor(target: Class, given: readonly Type[], heir?: Type) {
    const { descriptor, link, wrapped, parentClass } = readDefinition(target);
    this.#class = target;
    this.#descriptor = descriptor;
    this.facts = descriptor.facts;
    this.link = link;
    checkMarked(this);
    this.#original = wrapped ? modelOf(wrapped).#original : this;
    this.name = this.#original.#descriptor.name;
    this.described = !!this.#original.link;

    const own = applied(readType(descriptor.type, this), given, heir);
    const { args } = own;
    this.identity = models.get(wrapped ?? target)?.identity ?? identityOf(descriptor, own);
    this.type = descriptor.local ? makeType("&", link ? [own, this.identity] : [this.identity]) : own;
    this.setters =
      descriptor.setters?.map(([method, parameter]) => readParameter(parameter, this, args, method)) ?? NONE;
    this.observed = descriptor.observers?.map(([method, ref]) => [method, readType(ref, this, args)]) ?? NONE;
    this.scoped = descriptor.scoped && this;

    // The parent is known for certain only now: it may be a mixin, or a newer version than the compiler saw.
    const base = descriptor.base?.map((ref) => readType(ref, this, args));
    if (wrapped && given.length) heir = applied(readType(this.#original.#descriptor.type, this), given);
    const parent = parentClass && modelOf(parentClass, base, (descriptor.local && heir) || (base && own));
    const mixins = descriptor.mixins?.map((ref) => linkedModel(readType(ref, this, args))) ?? NONE;
    for (const source of [parent, ...mixins]) {
      if (!source) continue;
      this.type = makeType("&", [this.type, source.type]);
      this.setters = overlay(source.setters, this.setters, ({ setter }) => setter);
      this.observed = overlay(source.observed, this.observed, ([method]) => method);
      this.scoped ??= source.scoped;
    }

    const { params, takes } = descriptor;
    if (typeof params === "object") {
      this.parameters = readParameters(params, this, args);
      this.grouping = groupingOf(params);
    } else {
      // The compiler saw the constructor take the parameters of that mixin. They count if the parent shows none.
      const giver = typeof parent?.parameters[0] === "object" ? parent : (mixins[takes!] ?? parent);
      this.parameters = params ?? inheritedParameters(descriptor, giver);
      this.grouping = giver?.grouping;
    }
  }

  /** The id that it shares with the other classes that its function has made, if it is declared in one. */
  get localId(): string | undefined {
    const { local, type } = this.#descriptor;
    return local ? readType(type, this).id : undefined;
  }

  /** Lazy, because a builder's class may be the class itself, or not be defined yet. */
  get producer(): Producer | Obstacle | "unknown" | "abstract" {
    if (this.#producer) return this.#producer;
    const { type, parameters, grouping, observed, scoped } = this;
    const { producer, abstract } = this.#original.#descriptor;
    if (producer) {
      // A function that wraps a class need not have its static methods.
      const holder = producer.method in this.#class ? this.#class : this.#original.#class;
      return (this.#producer = readProducer(holder, producer, this.#original));
    }
    if (abstract) return "abstract";
    if (typeof parameters === "string") return parameters;
    const isUndescribed = !this.described;
    return (this.#producer = { class: this.#class, type, parameters, grouping, observed, scoped, isUndescribed });
  }
}

/** The model of a class, with `args` as its type arguments, or as an ancestor of `heir`. */
export function modelOf(target: Class, args: readonly Type[] = NONE, heir?: Type): ClassModel {
  let model = models.get(target);
  if (!model) models.set(target, (model = new ClassModel(target, NONE)));
  return args.length || heir ? new ClassModel(target, args, heir) : model;
}

function linkedModel(type: Type): ClassModel | undefined {
  const target = linkedClass(type);
  return target && modelOf(target, type.args);
}

function classOf(value: unknown): Class | undefined {
  const target: unknown = Object(value) === value && Object.getPrototypeOf(value)?.constructor;
  return typeof target === "function" ? target : undefined;
}

/** The name of an object that was given none: that of its class. */
export function nameOfValue(value: unknown): string {
  const target = classOf(value);
  return target ? modelOf(target).name : typeof value;
}

/** The model of a class, with the type arguments that a stated type has for it. */
function modelAs(target: Class, stated: Type | undefined): ClassModel {
  return modelOf(target, stated && argumentsFor(modelOf(target).identity.id, stated));
}

/** What a value is and what it observes, from its class and the type stated for it. */
export function inspectValue(value: unknown, stated?: Type): Inspection {
  const target = classOf(value);
  const model: Inspection = target ? modelAs(target, stated) : { type: makeType(typeof value), observed: NONE };
  if (!stated) return model;
  checkMarked(stated.source);
  // A mixin may have copied an observer from a class that is no ancestor.
  const copied = listedClasses(stated.source, "+").flatMap((mixed) =>
    modelAs(mixed, stated).observed.filter(
      ([method]) => (mixed.prototype as Methods)[method] === (value as Methods)[method],
    ),
  );
  return {
    type: makeType("&", [stated, model.type]),
    observed: overlay(copied, model.observed, ([method]) => method),
    scoped: model.scoped,
  };
}

/** A class of plain JavaScript has no id at run time, so that its instances are known only by the class itself. */
export function orLinkedClass(type: Type): Type {
  checkMarked(type.source);
  // A link that starts with "=" is to a class that must not be auto-created.
  const target = linkedClass(type) ?? linkedClass(makeType(`=${type.id}`, NONE, type.source));
  return target && !type.resultOf && !modelOf(target).described
    ? makeType("|", [type, modelOf(target).identity])
    : type;
}
