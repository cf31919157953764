import {
  DESCRIPTOR_METHOD,
  type ClassDescriptor,
  type Facts,
  type Link,
  type ProducerDescriptor,
  type Obstacle,
  type ParameterDescriptor,
} from "../descriptor.js";
import { TransformerMissingError } from "../errors.js";
import {
  NONE,
  checkSource,
  linkedClass,
  makeType,
  readType,
  supertypesOf,
  type Class,
  type TypeSource,
  type Type,
} from "./type.js";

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
  /** The static method to call, or none for the constructor. */
  readonly method?: string;
  readonly isBuilder?: boolean;
  readonly async?: boolean;
  /** What the component observes. Only for a constructor is that known beforehand. */
  readonly observed?: readonly Observed[];
}

export type Observed = readonly [method: string, event: Type];

/** Classes whose decorators ran, which they do only without the transformer. */
export const untransformed: WeakSet<object> = new WeakSet();

const models: WeakMap<Class, ClassModel> = new WeakMap();
let identities = 0;

function readParameter(
  descriptor: ParameterDescriptor,
  source: TypeSource,
  args: readonly Type[],
  setter?: string,
): Parameter {
  return { descriptor, key: descriptor.key.toLowerCase(), type: readType(descriptor.type, source, args), setter };
}

/** Inherited members, then the class's own; an overridden one appears once. */
function overlay<T>(inherited: readonly T[], own: readonly T[], nameOf: (member: T) => unknown): T[] {
  return [...new Map([...inherited, ...own].map((member) => [nameOf(member), member])).values()];
}

function readProducer(target: Class, producer: ProducerDescriptor, source: ClassModel): Producer {
  const builder = producer.builder === undefined ? undefined : readType(producer.builder, source);
  const builderClass = builder && linkedClass(builder);
  return {
    class: target,
    type: readType(producer.returns, source),
    parameters: [
      ...producer.params.map((parameter) => readParameter(parameter, source, NONE)),
      ...(builderClass ? modelOf(builderClass, builder.args).setters : NONE),
    ],
    method: producer.method,
    isBuilder: !!builder,
    async: producer.async,
  };
}

/** A class of plain JavaScript. A global one, such as `Error`, is known by its name. */
function standIn(target: Class): ClassDescriptor {
  const isGlobal = (globalThis as Record<string, unknown>)[target.name] === target;
  return { pixie: 0, name: target.name, type: target.name, local: isGlobal ? undefined : true };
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
  declare readonly setters: readonly Parameter[];
  declare readonly observed: readonly Observed[];
  readonly #class: Class;
  readonly #descriptor: ClassDescriptor;
  #producer: Producer | undefined;

  constructor(target: Class, given: readonly Type[]) {
    // Its own, not its parent's.
    const link = Object.getOwnPropertyDescriptor(target, DESCRIPTOR_METHOD)?.value as
      (() => ClassDescriptor) | undefined;
    if (!link && untransformed.has(target)) throw new TransformerMissingError(`Class ${target.name}`);
    const descriptor = link ? link() : standIn(target);
    checkSource(descriptor.pixie, link);
    const { name, params, setters, observers } = descriptor;
    this.#class = target;
    this.#descriptor = descriptor;
    this.name = name;
    this.described = !!link;
    this.facts = descriptor.facts;
    this.link = link;

    const declared = readType(descriptor.type, this);
    const own = given.length ? makeType(declared.id, given, this) : declared;
    const { args } = own;
    this.identity = descriptor.local ? makeType(`${++identities}#${name}`) : args.length ? makeType(own.id) : own;
    this.type = descriptor.local ? makeType("&", link ? [own, this.identity] : [this.identity]) : own;

    // The parent is known for certain only now: it may be a mixin, or a newer version than the compiler saw.
    const parentClass = Object.getPrototypeOf(target) as Class;
    const parent = parentClass.prototype
      ? modelOf(
          parentClass,
          descriptor.base?.map((ref) => readType(ref, this, args)),
        )
      : undefined;
    if (parent) this.type = makeType("&", [this.type, parent.type]);

    const inherited = parent?.parameters ?? NONE;
    if (typeof params === "object") this.parameters = params.map((parameter) => readParameter(parameter, this, args));
    else if (!link) this.parameters = target.length ? "unknown" : inherited;
    else if (inherited !== "unknown" && inherited !== NONE) this.parameters = params ?? inherited;
    else this.parameters = params ?? (descriptor.needsArguments ? "undecorated" : NONE);

    this.setters = parent?.setters ?? NONE;
    this.observed = parent?.observed ?? NONE;
    if (setters) {
      const read = setters.map(([method, parameter]) => readParameter(parameter, this, args, method));
      this.setters = overlay(this.setters, read, ({ setter }) => setter);
    }
    if (observers) {
      const read = observers.map(([method, ref]): Observed => [method, readType(ref, this, args)]);
      this.observed = overlay(this.observed, read, ([method]) => method);
    }
  }

  /** Lazy, because a builder's class may be the class itself, or not be defined yet. */
  get producer(): Producer | Obstacle | "unknown" | "abstract" {
    if (this.#producer) return this.#producer;
    const { type, parameters, observed } = this;
    const { producer, abstract } = this.#descriptor;
    if (producer) return (this.#producer = readProducer(this.#class, producer, this));
    if (abstract) return "abstract";
    return typeof parameters === "string"
      ? parameters
      : (this.#producer = { class: this.#class, type, parameters, observed });
  }
}

/** The model of a class, with `args` as its type arguments. */
export function modelOf(target: Class, args: readonly Type[] = NONE): ClassModel {
  if (args.length) return new ClassModel(target, args);
  let model = models.get(target);
  if (!model) models.set(target, (model = new ClassModel(target, args)));
  return model;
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

/** What a value is and what it observes, from its class and the type stated for it. */
export function inspectValue(value: unknown, stated?: Type): Pick<ClassModel, "type" | "observed"> {
  const target = classOf(value);
  if (!target) {
    const type = makeType(typeof value);
    return { type: stated ? makeType("&", [stated, type]) : type, observed: NONE };
  }
  if (!stated) return modelOf(target);
  const { id } = modelOf(target).identity;
  const { type, observed } = modelOf(target, supertypesOf(stated).find((known) => known.id === id)?.args);
  return { type: makeType("&", [stated, type]), observed };
}

/** A class of plain JavaScript has no id at run time, so that its instances are known only by the class itself. */
export function orLinkedClass(type: Type): Type {
  const target = linkedClass(type);
  const model = target && modelOf(target);
  return model && !model.described ? makeType("|", [type, model.identity]) : type;
}
