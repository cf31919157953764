import { DESCRIPTOR_METHOD, type ClassDescriptor, type Obstacle, type ParameterDescriptor } from "./descriptor.js";
import { TransformerMissingError } from "./errors.js";
import {
  NONE,
  checkVersion,
  linkedClass,
  makeType,
  readType,
  supertypesOf,
  type Class,
  type Scope,
  type Type,
} from "./types.js";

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

/** A class's descriptor joined with those of its ancestors. */
export interface ClassModel {
  readonly name: string;
  readonly described: boolean;
  /** What `get(Class)` asks for. */
  readonly identity: Type;
  /** What an instance is. */
  readonly type: Type;
  /** The constructor's parameters. They are `unknown` if the class that declares it has no descriptor. */
  readonly parameters: readonly Parameter[] | Obstacle | "unknown";
  readonly producer: Producer | Obstacle | "unknown" | "abstract";
  readonly setters: readonly Parameter[];
  readonly observed: readonly Observed[];
}

/** Classes whose decorators ran, which they do only without the transformer. */
export const untransformed: WeakSet<object> = new WeakSet();

const models: WeakMap<Class, ClassModel> = new WeakMap();
let identities = 0;

function readParameter(
  descriptor: ParameterDescriptor,
  scope: Scope,
  args: readonly Type[],
  setter?: string,
): Parameter {
  return { descriptor, key: descriptor.key.toLowerCase(), type: readType(descriptor.type, scope, args), setter };
}

/** Inherited members, then the class's own; an overridden one appears once. */
function overlay<T>(
  inherited: readonly T[] = NONE,
  own: T[] | undefined,
  nameOf: (member: T) => unknown,
): readonly T[] {
  return own ? [...new Map([...inherited, ...own].map((member) => [nameOf(member), member])).values()] : inherited;
}

function readProducer(target: Class, { producer }: ClassDescriptor, scope: Scope): Producer | undefined {
  if (!producer) return undefined;
  const builder = producer.builder === undefined ? undefined : readType(producer.builder, scope);
  const builderClass = builder && linkedClass(builder);
  return {
    class: target,
    type: readType(producer.returns, scope),
    parameters: [
      ...producer.params.map((parameter) => readParameter(parameter, scope, NONE)),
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

function readModel(target: Class, given: readonly Type[]): ClassModel {
  const described = Object.hasOwn(target, DESCRIPTOR_METHOD);
  if (untransformed.has(target) && !described) throw new TransformerMissingError(`Class ${target.name}`);
  const link = (target as unknown as Record<string, (id?: string) => ClassDescriptor>)[DESCRIPTOR_METHOD];
  const descriptor = described ? link() : standIn(target);
  checkVersion(descriptor.pixie);
  const { name, params } = descriptor;
  const scope: Scope = { facts: descriptor.facts, link };
  const declared = readType(descriptor.type, scope);
  const own = given.length ? makeType(declared.id, given, scope) : declared;
  const { args } = own;

  const parentClass = Object.getPrototypeOf(target) as Class;
  const parent = parentClass.prototype
    ? modelOf(
        parentClass,
        descriptor.base?.map((ref) => readType(ref, scope, args)),
      )
    : undefined;

  let identity = args.length ? makeType(own.id) : own;
  let type = own;
  if (descriptor.local) {
    identity = makeType(`${++identities}#${name}`);
    type = described ? makeType("&", [own, identity]) : identity;
  }
  // The parent is known for certain only now: it may be a mixin, or a newer version than the compiler saw.
  if (parent) type = makeType("&", [type, parent.type]);

  let parameters: ClassModel["parameters"] =
    typeof params === "object"
      ? params.map((parameter) => readParameter(parameter, scope, args))
      : (params ?? parent?.parameters ?? NONE);
  if (!described && target.length) parameters = "unknown";
  if (described && (parameters === "unknown" || (!params && parameters === NONE))) {
    parameters = descriptor.needsArguments ? "undecorated" : NONE;
  }

  const setters = overlay(
    parent?.setters,
    descriptor.setters?.map(([method, parameter]) => readParameter(parameter, scope, args, method)),
    (parameter) => parameter.setter,
  );
  const observed = overlay(
    parent?.observed,
    descriptor.observers?.map(([method, ref]): Observed => [method, readType(ref, scope, args)]),
    ([method]) => method,
  );
  let producer: ClassModel["producer"] | undefined;
  return {
    name,
    described,
    identity,
    type,
    parameters,
    setters,
    observed,
    // Lazy, because a builder's class may be the class itself, or not be defined yet.
    get producer(): ClassModel["producer"] {
      return (producer ??=
        readProducer(target, descriptor, scope) ??
        (descriptor.abstract
          ? "abstract"
          : typeof parameters === "string"
            ? parameters
            : { class: target, type, parameters, observed }));
    },
  };
}

/** The model of a class, with `args` as its type arguments. */
export function modelOf(target: Class, args: readonly Type[] = NONE): ClassModel {
  if (args.length) return readModel(target, args);
  let model = models.get(target);
  if (!model) models.set(target, (model = readModel(target, args)));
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
