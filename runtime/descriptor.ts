/**
 * The descriptor format: all that the transformer and the runtime share.
 *
 * Published libraries keep their descriptors for years. Within a version, fields may be added if an older runtime
 * can ignore them; any other change takes a new version, and the runtime goes on reading the old ones.
 */
export const FORMAT_VERSION = 1;

/** The version of a descriptor or token that mentions `Secret`, which a runtime of version 1 would show. */
export const NEWEST_FORMAT_VERSION = 2;

/**
 * A type, as JSON.
 *
 * - A string is a type without arguments: `package/path#Name` for a declared type, the bare name for a global or a
 *   primitive, the JSON text for a literal (`5n` for a bigint), and `?` for a type that has no name.
 * - A number is the position of a type parameter of the class, or of the fact, in which it stands.
 * - An array is a generic type followed by its arguments. These heads are structural: `|`, `&`, `[]` and
 *   `readonly[]` (tuples), `?` and `...` (tuple elements), `#Extends` and `#Super`.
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
}

export type Facts = Record<string, Fact>;

/** Gives the class of a type's id, and anything but a function if it has none. It is called only when needed. */
export type Link = (id: string) => unknown;

export interface ParameterDescriptor {
  role: "param" | "component" | "name" | "event";
  /** The property's key, or the parameter's name where there is no property. */
  key: string;
  /** Without `null` and `undefined`. For an event, the type of the event. */
  type: TypeRef;
  default?: string;
  /** What stands in when there is no value. A parameter without this is required. */
  absent?: "undefined" | "null" | "initializer";
}

/** A `@Factory` or `@Builder` method. */
export interface ProducerDescriptor {
  method: string;
  params: ParameterDescriptor[];
  /** The type of the component, awaited. */
  returns: TypeRef;
  async?: true;
  /** The builder's type, for a `@Builder`. Its class is linked, and its own descriptor lists the setters. */
  builder?: TypeRef;
}

/** Why `new` cannot be called for the System. */
export type Obstacle = "private" | "undecorated";

export interface ClassDescriptor {
  pixie: number;
  name: string;
  /** The class's type. Its arguments are those that hold when nobody states any. */
  type: TypeRef;
  /** The constructor's parameters. Absent if the class inherits its constructor. */
  params?: ParameterDescriptor[] | Obstacle;
  /** The inherited constructor takes arguments, so it is of no use unless an ancestor describes them. */
  needsArguments?: true;
  abstract?: true;
  /** Declared in a function, so that many classes may share this descriptor. */
  local?: true;
  /** The type arguments given to the parent class. */
  base?: TypeRef[];
  producer?: ProducerDescriptor;
  setters?: [method: string, parameter: ParameterDescriptor][];
  observers?: [method: string, event: TypeRef][];
  facts?: Facts;
}

/** The static method that a class is given. Without an argument it returns the descriptor; with one it is a link. */
export const DESCRIPTOR_METHOD = "__pixie";

/** The last argument that the transformer adds to a call that needs a type. */
export interface TokenDescriptor {
  pixie: number;
  type: TypeRef;
  facts?: Facts;
  link?: Link;
}

/**
 * Before 0, 1, 2…: the ids of links to classes that are declared with markers, and so must have a descriptor.
 * An older runtime does not ask for them.
 */
export const MARKED_LINK = "!";

/** The start of the id of every type that this package exports. */
export const OWN = "pixie-ts#";
