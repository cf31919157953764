/** A component, and the chain of components that asked for it. */
export interface Requester {
  readonly name: string;
  readonly requester?: Requester;
  readonly declaration?: { readonly origin?: string };
  readonly producer?: { readonly method?: string };
}

/** Where the System reports what it cannot throw. `console` is one. */
export interface Logger {
  warn(message: string): void;
  error(message: string, error?: unknown): void;
}

/** What kept something from being built or disposed. It has a component if the code of one threw it. */
export interface Failure {
  readonly error: unknown;
  readonly component?: Requester;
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
  /** @internal The remedy is a list of other errors, and keeps its lines. */
  isList?: boolean;
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** What is invisible, turns the direction of text, or is a command to the terminal. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;

function escape(character: string): string {
  return ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Text on one line, with nothing unprintable in it. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escape);
}

/**
 * `instanceof` for this package's errors and events. A program may hold two copies of each class, one as an ES module
 * and one as CommonJS, so that the class's own `pixieKind` counts and not its identity.
 */
export function hasKind(target: { prototype: unknown }, value: unknown): boolean {
  const kindOf = (holder: unknown): unknown => Object.getOwnPropertyDescriptor(Object(holder), "pixieKind")?.value;
  const kind = kindOf(target);
  for (let step = Object.getPrototypeOf(Object(value)); step; step = Object.getPrototypeOf(step)) {
    if (step === target.prototype || (kind && kindOf(step.constructor) === kind)) return true;
  }
  return false;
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
  static pixieKind = "Pixie";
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
    const statement = `${origin ? `${origin}: ` : ""}${subject ? `${subject}: ` : ""}${problem}${routeTo(component)}`;
    if (!place.isList) remedy = printable(remedy);
    super(`${printable(statement)}. ${remedy}`, place);
    this.name = `${new.target.pixieKind}Error`;
    this.code = new.target.pixieKind.replace(/\B[A-Z]/g, "_$&").toUpperCase();
    define(this, { remedy, component: component?.name, property, origin });
    this.#requester = component;
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return hasKind(this, value);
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

export function scopeRequired(disposable: Requester): PixieError {
  const problem = "it has to be disposed, and its maker returns no Scope that would do so";
  const remedy = 'Let the maker return Scope<T>, and close that with closeAsync or "await using".';
  return failure("INVALID_MAKER", problem, remedy, { component: disposable });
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
    return `\n  - ${printable(culprit ? `${culprit.name}: ` : "")}${messageOf(error)}${printable(routeTo(culprit))}`;
  });
  return `Fix ${errors.length > 1 ? `these ${errors.length} problems` : "this"}:${bullets.join("")}`;
}

/** A load or an auto-creation failed, and the System is as it was before. */
export class ConstructionFailedError extends PixieError {
  /** @internal */
  static override pixieKind = "ConstructionFailed";
  /** Every problem: a `PixieError`, or what user code threw. `cause` is the first. */
  declare readonly issues: readonly unknown[];

  /** @internal The names of the components whose producers threw the issues, if any did. */
  declare readonly culprits: readonly string[];

  constructor(issues: readonly unknown[], culprits: readonly Requester[] = []) {
    super("Construction failed", listed(issues, culprits), { cause: issues[0], isList: true });
    define(this, { issues, component: culprits[0]?.name, culprits: culprits.map(({ name }) => name) });
  }
}

/** Some components threw while they were disposed. The System is closed all the same. */
export class CloseFailedError extends PixieError {
  /** @internal */
  static override pixieKind = "CloseFailed";
  /** What each of them threw. `cause` is the first. */
  declare readonly errors: readonly unknown[];

  constructor(errors: readonly unknown[], culprits: readonly Requester[] = [], closed: string = "System") {
    super(`The ${closed} is closed, but disposal failed`, listed(errors, culprits), { cause: errors[0], isList: true });
    define(this, { errors });
  }
}

function errorsAndCulprits(failures: readonly Failure[]): [unknown[], Requester[]] {
  return [failures.map(({ error }) => error), failures.flatMap(({ component }) => component ?? [])];
}

export function constructionFailed(failures: readonly Failure[]): ConstructionFailedError {
  return new ConstructionFailedError(...errorsAndCulprits(failures));
}

export function checkBuilt(failures: readonly Failure[]): void {
  if (failures.length) throw constructionFailed(failures);
}

export function closeFailed(failures: readonly Failure[], closed?: string): CloseFailedError {
  return new CloseFailedError(...errorsAndCulprits(failures), closed);
}

export function mustCloseAsync(component: Requester): PixieError {
  return asyncRequired(component, "it can only be disposed asynchronously", 'Use closeAsync or "await using".');
}

/** Components need each other. */
export class CircularReferencesError extends PixieError {
  /** @internal */
  static override pixieKind = "CircularReferences";
  /** The names around the cycle. The first is repeated at the end. */
  readonly cycle: readonly string[];

  constructor(members: readonly Requester[]) {
    const cycle = [...members, members[0]].map((member) => member.name);
    super(`circular references: ${cycle.join(" -> ")}`, "Remove one of them, or replace it with Lazy<T> or an event.", {
      component: members[0],
    });
    this.cycle = cycle;
  }
}

/** A class or a call was compiled without the transformer. */
export class TransformerMissingError extends PixieError {
  /** @internal */
  static override pixieKind = "TransformerMissing";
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
  static override pixieKind = "MissingRequiredParam";
}

/** A property matches no parameter. */
export class UnknownPropertyError extends PixieError {
  /** @internal */
  static override pixieKind = "UnknownProperty";
}

/** A property's text cannot be converted to its parameter's type. */
export class InvalidParamValueError extends PixieError {
  /** @internal */
  static override pixieKind = "InvalidParamValue";
}

/** No component has the name, or the one that has it is of another type. */
export class NamedComponentNotFoundError extends PixieError {
  /** @internal */
  static override pixieKind = "NamedComponentNotFound";
}

/** No component has the type, and none can be created. */
export class ComponentNotFoundError extends PixieError {
  /** @internal */
  static override pixieKind = "ComponentNotFound";
}

/** A reference to a component lacks its `@`. */
export class ComponentReferenceSyntaxError extends PixieError {
  /** @internal */
  static override pixieKind = "ComponentReferenceSyntax";
}

/** `new://` names no class of the `classes` option, or more than one. */
export class MissingComponentClassError extends PixieError {
  /** @internal */
  static override pixieKind = "MissingComponentClass";
}

/** A builder's `comp` was given something that no parameter takes. */
export class MissingComponentDeclarationError extends PixieError {
  /** @internal */
  static override pixieKind = "MissingComponentDeclaration";
}

/** A declared class has no factory, builder or constructor that the System can call. */
export class InvalidConstructorError extends PixieError {
  /** @internal */
  static override pixieKind = "InvalidConstructor";
}

/** A name is used for two components. */
export class DuplicateComponentError extends PixieError {
  /** @internal */
  static override pixieKind = "DuplicateComponent";
}

/** A scoped component is asked for where there is no scope, or a singleton needs what only a scope has. */
export class ScopeMismatchError extends PixieError {
  /** @internal */
  static override pixieKind = "ScopeMismatch";
}

/** An observer has two methods for an event, and neither is more specific. */
export class AmbiguousObserverError extends PixieError {
  /** @internal */
  static override pixieKind = "AmbiguousObserver";
}
