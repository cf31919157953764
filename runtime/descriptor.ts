/**
 * The descriptor format: all that the transformer and the runtime share.
 *
 * Published libraries keep their descriptors for years. Within a version, fields may be added if an older runtime
 * can ignore them; any other change takes a new version, and the runtime goes on reading the old ones. Each
 * descriptor and token is written in the oldest version that can hold it.
 */
export const FORMAT_VERSION = 1;

/** The version of a descriptor or token that mentions `Secret`, which a runtime of version 1 would show. */
export const SECRET_FORMAT_VERSION = 2;

/**
 * The version of a class that is `scoped`, has a `borrowed` product or an `async` parameter, and of whatever mentions
 * `#Maker` or `#Lazy`. An older runtime would build singletons, dispose the product, and wait for no observer.
 */
export const LIFETIMES_FORMAT_VERSION = 3;

/** The version of a function, which an older runtime would call with `new`, and of whatever has options or `#Of`. */
export const FUNCTIONS_FORMAT_VERSION = 3;

export const NEWEST_FORMAT_VERSION = 3;

/**
 * A type, as JSON.
 *
 * - A string is a type without arguments: `package/path#Name` for a declared type, the bare name for a global or a
 *   primitive, the JSON text for a literal (`5n` for a bigint), and `?` for a type that has no name.
 * - A number is the position of a type parameter of the class, or of the fact, in which it stands.
 * - An array is a generic type followed by its arguments. These heads are structural: `|`, `&`, `[]` and
 *   `readonly[]` (tuples), `?` and `...` (tuple elements), `#Extends` and `#Super`.
 * - `["#Maker", result, ...arguments]` is a `Maker`. `result` is the return type as written, with its `Promise` and its
 *   `Scope`. Each argument is `["#Argument", name, type]`, with the name as a string literal and the type without
 *   `null` and `undefined`.
 * - `["#Lazy", type]` is a `Lazy`. `type` keeps its `Promise`, and its `null` and `undefined` as members of a union.
 * - `["#Of", type, result]` is `type`, asked for as `ReturnType<typeof f>`. `result` is the id of that.
 */
export type TypeRef = string | number | [string, ...TypeRef[]];

/** What is known about a declared type, written wherever it is mentioned so that matching loads no module. */
export interface Fact {
  /** What it directly extends or implements. */
  supers?: TypeRef[];
  /** One character for each type parameter: `+` for `out`, `-` for `in`, `=` for neither. */
  variance?: string;
  /** The members of an enum. */
  choices?: [name: string, value: string | number][];
  /** How the linked class is made from text: a static method's name, or `true` for its constructor. */
  parse?: string | true;
  /**
   * Why a class that may have to be auto-created has no link. `unknown`: it takes arguments and has no descriptor.
   * `unreachable`: no module that the file can load exports it as a value, or its name is shadowed. `not-a-class`: it is
   * an interface with a constructor variable. `unmarked`: it is the result of a function that has no marker.
   */
  unlinked?: "abstract" | "private" | "undecorated" | "unknown" | "unreachable" | "not-a-class" | "unmarked";
}

export type Facts = Record<string, Fact>;

/**
 * Gives the class of a type's id, and anything but a function if it has none. It is called only when needed.
 *
 * These ids are of classes that are looked at and never built, and an older runtime does not ask for them:
 * - `=` and a type's id: the class by which components of that type are known if it has no descriptor;
 * - `!0`, `!1`…: the classes that are declared with markers, and so must have a descriptor;
 * - `+0`, `+1`…: the classes whose observers a mixin may have copied onto the class of a value.
 */
export type Link = (id: string) => unknown;

/** Before the key of a whole type, or the result of an `#Of`: the id that links the function which auto-creates it. */
export const PRODUCED = "()";

export interface ParameterDescriptor {
  role: "param" | "component" | "name" | "event";
  /** The property's key, or the parameter's name where there is no property. */
  key: string;
  /** Without `null` and `undefined`. For an event, the type of the event. */
  type: TypeRef;
  default?: string;
  /** What stands in when there is no value. A parameter without this is required. */
  absent?: "undefined" | "null" | "initializer";
  /** Of an event: the consumer returns a promise. */
  async?: true;
  /** In an options object: its name there. */
  member?: string;
}

/** One entry for each argument. An options object is the list of its members. */
export type ParameterList = (ParameterDescriptor | ParameterDescriptor[])[];

/** A `@Factory` or `@Builder` method, or a function. */
export interface ProducerDescriptor {
  method: string;
  /** What has the descriptor is called itself, and `method` is only its name. */
  function?: true;
  params: ParameterList;
  /** The type of the component, awaited. */
  returns: TypeRef;
  async?: true;
  /** The product is someone else's to dispose. */
  borrowed?: true;
  /** In a scoped class, whose products a plan has to know beforehand: what the class of `returns` observes. */
  observers?: [method: string, event: TypeRef][];
  /** The builder's type, for a `@Builder`. Its class is linked, and its own descriptor lists the setters. */
  builder?: TypeRef;
}

/** Why `new` cannot be called for the System. */
export type Obstacle = "private" | "undecorated";

/** A function that is a producer has one too, as a class with a factory would. */
export interface ClassDescriptor {
  pixie: number;
  name: string;
  /** The class's type, with the arguments that hold when nobody states any. For a function, `ReturnType<typeof it>`. */
  type: TypeRef;
  /** The constructor's parameters. Absent if the class inherits its constructor. */
  params?: ParameterList | Obstacle;
  /** The inherited constructor takes arguments, so it is of no use unless an ancestor describes them. */
  needsArguments?: true;
  abstract?: true;
  /** Marked `@Scoped`. A subclass is scoped too, and does not repeat this. */
  scoped?: true;
  /** Declared in a function, so that many classes may share this descriptor. */
  local?: true;
  /** The type arguments given to the parent class. Empty if they are for a class behind a mixin: see the facts. */
  base?: TypeRef[];
  /** Linked classes whose members this one has though they may be no ancestors of it, as after a mixin that copies. */
  mixins?: TypeRef[];
  /** The position in `mixins` of the class whose parameters the inherited constructor takes. */
  takes?: number;
  producer?: ProducerDescriptor;
  setters?: [method: string, parameter: ParameterDescriptor][];
  observers?: [method: string, event: TypeRef][];
  facts?: Facts;
}

/** The method that a class or a function is given. With no argument it returns the descriptor; with one it is a link. */
export const DESCRIPTOR_METHOD = "__pixie";

/**
 * The static property of a class with other people's decorators, and of whatever each of those returned for it. It lists
 * them all, from what the class's name stands for down to the class as it was written.
 */
export const LAYERS = "__pixieLayers";

/** The last argument that the transformer adds to a call that needs a type. */
export interface TokenDescriptor {
  pixie: number;
  type: TypeRef;
  facts?: Facts;
  link?: Link;
}

/**
 * The id that links the code for lifetimes, and the name under which this package exports it. Whatever is `scoped` or
 * mentions `#Maker` or `#Lazy` links it, so that a bundle with none of those leaves it out.
 */
export const LIFETIMES = "__pixieLifetimes";

/** The start of the id of every type that this package exports. */
export const OWN = "pixie-ts#";

/** Whether the id is that of `ReturnType<typeof f>`. */
export function isResultId(id: TypeRef): boolean {
  return typeof id === "string" && /#ReturnType<typeof [^#"]*>$/.test(id);
}

/** Before the id of a function's result: the type that this and each of its aliases are, which is what is asked for. */
export const ANY_ALIAS = "~";

/** Whether the id is that of an event which the System itself fires. */
export function isBuiltInEvent(id: string): boolean {
  return /^pixie-ts#(Pixie(Load|Close)$|Component|Observer)/.test(id);
}
