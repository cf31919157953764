import type { Node } from "../../compiler/syntax.js";

const DECORATORS = [
  "Param",
  "Component",
  "Default",
  "Nullable",
  "Name",
  "Event",
  "Observes",
  "Factory",
  "Builder",
  "Scoped",
  "Options",
] as const;

export type DecoratorName = (typeof DECORATORS)[number];

export function isDecoratorName(name: string | undefined): name is DecoratorName {
  return DECORATORS.includes(name as DecoratorName);
}

/** How the source writes a decorator, for a message. */
export interface Spelling {
  readonly name: DecoratorName;
  readonly isMarker: boolean;
  /** The alias or the renamed import that a marker is written as. */
  readonly alias?: string;
}

/** One of our decorators, or the marker type that stands for it. */
export interface Decorator extends Spelling {
  /** The parameter, the function, the class, or an element of the pattern of an options object. */
  readonly holder: Node;
  /** Where the holder has it. The markers of one alias share their node. */
  readonly node: Node;
  /** An expression or a type. A marker's may be in the declaration of an alias, in any file. */
  readonly argument: Node | undefined;
}
