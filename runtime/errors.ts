/** A component, and the chain of components that asked for it. */
export interface Requester {
  readonly name: string;
  readonly requester?: Requester;
  readonly declaration?: { readonly origin?: string };
}

/** Where a problem is. */
export interface Place {
  component?: Requester;
  property?: string;
  /** The default is the declaration of the component. */
  origin?: string;
  cause?: unknown;
  /** The property's value must not be shown. */
  secret?: boolean;
}

function namesTo(last: Requester | undefined, limit: number): string[] {
  const names: string[] = [];
  for (let step = last; step && names.length < limit; step = step.requester) names.push(step.name);
  return names.reverse();
}

function routeTo(component: Requester | undefined): string {
  return component?.requester ? ` (path: ${namesTo(component, 12).join(" -> ")})` : "";
}

/** Fields that the message repeats are not enumerable: printing an uncaught error would bury it under them. */
function define(error: Error, fields: object): void {
  for (const [key, value] of Object.entries(fields))
    Object.defineProperty(error, key, { value, writable: true, configurable: true });
}

/** The base of every error of this package. */
export class PixieError extends Error {
  /** @internal The source of `name` and `code`, which must survive minification. */
  static kind = "Pixie";
  /** Stable across releases, such as `MISSING_REQUIRED_PARAM`. */
  code: string;
  /** What to do about it. The message ends with this. */
  declare readonly remedy: string;
  /** The name of the component that has the problem. */
  declare readonly component?: string;
  /** The full key of the property that has the problem. */
  declare readonly property?: string;
  /** The file and line, or the variable, that the property came from. */
  declare readonly origin?: string;
  readonly #requester?: Requester;

  constructor(problem: string, remedy: string, place: Place = {}) {
    const { component, property, origin = component?.declaration?.origin } = place;
    const subject = property ?? component?.name;

    super(
      `${origin ? `${origin}: ` : ""}${subject ? `${subject}: ` : ""}${problem}${routeTo(component)}. ${remedy}`,
      place,
    );
    this.name = `${new.target.kind}Error`;
    this.code = new.target.kind.replace(/\B[A-Z]/g, "_$&").toUpperCase();
    define(this, { remedy, component: component?.name, property, origin });
    this.#requester = component;
  }

  /** @internal The lighter errors of a wired app list the classes that they stand for. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const kinds = (value as { pixieKinds?: string[] } | undefined)?.pixieKinds;
    return kinds ? Object.hasOwn(this, "kind") && kinds.includes(this.kind) : super[Symbol.hasInstance](value);
  }

  /** The names of the components that led here, ending with `component`. */
  get path(): string[] {
    // Worked out on demand: an array in each issue of a long chain would take quadratic memory.
    return namesTo(this.#requester, Infinity);
  }
}

/** An error that has a code but no class of its own. */
export function failure(code: string, problem: string, remedy: string, place?: Place): PixieError {
  return Object.assign(new PixieError(problem, remedy, place), { code });
}

export function invalidArgument(problem: string, remedy: string, place?: Place): PixieError {
  return failure("INVALID_ARGUMENT", problem, remedy, place);
}

export function asyncRequired(component: Requester, problem: string, remedy: string): PixieError {
  return failure("ASYNC_REQUIRED", problem, remedy, { component });
}

export function messageOf(thrown: unknown): string {
  try {
    // Node's error for a refused connection has no message but those of its `errors`.
    const { message, errors } = Object(thrown) as AggregateError;
    return String(message || (errors?.map(messageOf).join("; ") ?? thrown));
  } catch {
    return "a value with no text";
  }
}

/** `culprits` are the components whose code threw the errors, if any did. */
function listed(errors: readonly unknown[], culprits: readonly Requester[]): string {
  const bullets = errors.map((error, index) => {
    const culprit = culprits.at(index);
    return `\n  - ${culprit ? `${culprit.name}: ` : ""}${messageOf(error)}${routeTo(culprit)}`;
  });
  return `Fix ${errors.length > 1 ? `these ${errors.length} problems` : "this"}:${bullets.join("")}`;
}

/** A load or an auto-creation failed, and the System is as it was before. */
export class ConstructionFailedError extends PixieError {
  /** @internal */
  static override kind = "ConstructionFailed";
  /** Every problem: a `PixieError`, or what user code threw. `cause` is the first. */
  declare readonly issues: readonly unknown[];

  /** @internal The names of the components whose producers threw the issues, if any did. */
  declare readonly culprits: readonly string[];

  constructor(issues: readonly unknown[], culprits: readonly Requester[] = []) {
    super("Construction failed", listed(issues, culprits), { cause: issues[0] });
    define(this, { issues, culprits: culprits.map(({ name }) => name) });
  }
}

/** Some components threw while they were disposed. The System is closed all the same. */
export class CloseFailedError extends PixieError {
  /** @internal */
  static override kind = "CloseFailed";
  /** What each of them threw. `cause` is the first. */
  declare readonly errors: readonly unknown[];

  constructor(errors: readonly unknown[], culprits: readonly Requester[] = []) {
    super("The System is closed, but disposal failed", listed(errors, culprits), { cause: errors[0] });
    define(this, { errors });
  }
}

/** Components need each other. */
export class CircularReferencesError extends PixieError {
  /** @internal */
  static override kind = "CircularReferences";
  /** The names around the cycle. The first is repeated at the end. */
  readonly cycle: readonly string[];

  constructor(members: readonly Requester[]) {
    const cycle = [...members, members[0]].map((member) => member.name);
    super(`circular references: ${cycle.join(" -> ")}`, "Remove one of them, or replace it with an event.", {
      component: members[0],
    });
    this.cycle = cycle;
  }
}

/** A class or a call was compiled without the transformer. */
export class TransformerMissingError extends PixieError {
  /** @internal */
  static override kind = "TransformerMissing";
  /** @internal */
  declare readonly subject: string;

  constructor(subject: string, place?: Place) {
    super(
      `${subject} was compiled without the pixie-ts transformer`,
      'Build with "pixie build", a pixie-ts bundler plugin, or tspc and the plugin "pixie-ts/transformer".',
      place,
    );
    define(this, { subject });
  }
}

/** A `@Param` has no property and no default. */
export class MissingRequiredParamError extends PixieError {
  /** @internal */
  static override kind = "MissingRequiredParam";
}

/** A property matches no parameter. */
export class UnknownPropertyError extends PixieError {
  /** @internal */
  static override kind = "UnknownProperty";
}

/** A property's text cannot be converted to its parameter's type. */
export class InvalidParamValueError extends PixieError {
  /** @internal */
  static override kind = "InvalidParamValue";
}

/** No component has the name, or the one that has it is of another type. */
export class NamedComponentNotFoundError extends PixieError {
  /** @internal */
  static override kind = "NamedComponentNotFound";
}

/** No component has the type, and none can be created. */
export class ComponentNotFoundError extends PixieError {
  /** @internal */
  static override kind = "ComponentNotFound";
}

/** A reference to a component lacks its `@`. */
export class ComponentReferenceSyntaxError extends PixieError {
  /** @internal */
  static override kind = "ComponentReferenceSyntax";
}

/** `new://` names no class of the `classes` option, or more than one. */
export class MissingComponentClassError extends PixieError {
  /** @internal */
  static override kind = "MissingComponentClass";
}

/** A builder's `comp` was given something that no parameter takes. */
export class MissingComponentDeclarationError extends PixieError {
  /** @internal */
  static override kind = "MissingComponentDeclaration";
}

/** A declared class has no factory, builder or constructor that the System can call. */
export class InvalidConstructorError extends PixieError {
  /** @internal */
  static override kind = "InvalidConstructor";
}

/** A name is used for two components. */
export class DuplicateComponentError extends PixieError {
  /** @internal */
  static override kind = "DuplicateComponent";
}

/** An observer has two methods for an event, and neither is more specific. */
export class AmbiguousObserverError extends PixieError {
  /** @internal */
  static override kind = "AmbiguousObserver";
}
