import { few } from "../../config/spelling.js";
import { ScopeMismatchError, failure, type PixieError, type Place } from "../../errors.js";
import type { Parameter } from "../../types/class-model.js";
import { showType, type Type } from "../../types/type.js";
import { memberTypeOf } from "../collections.js";
import { placeOf, type Draft } from "../draft.js";
import { componentsIn, type Argument, type Component } from "../steps.js";
import { isPlain } from "./arguments.js";
import type { Inlet } from "./reach.js";
import { showArgument } from "./signature.js";

// The wording of all that can be wrong with a maker, a scope or a `Lazy`.

function invalidMaker(problem: string, remedy: string, place: Place): PixieError {
  return failure("INVALID_MAKER", problem, remedy, place);
}

function quoted(components: Iterable<Component>): string {
  return few([...new Set([...components].map(({ name }) => `"${name}"`))]);
}

function marking(unscoped: readonly Component[]): string {
  const functions = unscoped.filter(({ producer }) => producer?.isFunction);
  const classes = unscoped.filter((component) => !functions.includes(component));
  const ofClasses = `the ${classes.length > 1 ? "classes" : "class"} of ${quoted(classes)} @Scoped`;
  if (!functions.length) return `Mark ${ofClasses}`;
  const names = few([...new Set(functions.map(({ producer }) => producer!.method!))]);
  return `Write Scoped<…> as the return type of ${names}${classes.length ? `, and mark ${ofClasses}` : ""}`;
}

/** Reports `error` in place of the issue that the parameter has no match, which would send its reader the wrong way. */
export function explain(error: PixieError, { issues }: Draft): void {
  const isSame = (issue: unknown): boolean => {
    const { code, property } = Object(issue) as PixieError;
    return property === error.property && ["COMPONENT_NOT_FOUND", "MISSING_REQUIRED_PARAM", error.code].includes(code);
  };
  const index = issues.findIndex(isSame);
  issues[index < 0 ? issues.length : index] = error;
}

export function captive(
  { component, parameter }: Inlet,
  scoped: Component,
  unscoped: readonly Component[],
): PixieError {
  // A maker that returns a promise can make whatever one that does not can.
  const result = memberTypeOf(parameter.type) ? "Scope" : `Promise<Scope<${showType(parameter.type)}>>`;
  return new ScopeMismatchError(
    `the singleton "${component.name}" would keep the scoped "${scoped.name}" for ever`,
    `${marking(unscoped)}, or give ${unscoped.length > 1 ? `"${component.name}"` : "it"} a Maker<() => ${result}>.`,
    placeOf(component, parameter),
  );
}

/** The property with which a singleton says that it means what is shared. It is `undefined` if that has no name. */
function choiceOf({ component, parameter, input }: Inlet): string | undefined {
  const { property } = placeOf(component, parameter);
  if (parameter.descriptor.role === "param") return `"${property}"`;
  const given = componentsIn(input);
  const names = given.map(({ name }) => `@${name}`).join(" ");
  return given.length && given.every(({ named }) => named) ? `"${property} = ${names}"` : undefined;
}

function choosingShared(inlets: readonly Inlet[], { known, rules }: Draft): string {
  const spell = (inlet: Inlet): string =>
    choiceOf(inlet) ?? `"${placeOf(inlet.component, inlet.parameter).property} = @name"`;
  const unnamed = inlets.find((inlet) => !choiceOf(inlet));
  const declaring = unnamed ? `declare a shared ${showType(unnamed.parameter.type)} and ` : "";
  // An earlier load refuses a property of a class that it has not met.
  const isUnknown = ({ component: { declaration, name } }: Inlet): boolean =>
    known.nextPosition > 1 && !declaration && !rules.catalog.find(name).length;
  const unknown = inlets.filter(isUnknown).map(({ component }) => component);
  const listing = unknown.length ? `, with ${quoted(unknown)} in the "classes" option` : "";
  return `${declaring}set ${few([...new Set(inlets.map(spell))])}${listing}`;
}

export function forgottenScoped(
  inlet: Inlet,
  argument: Argument,
  unscoped: readonly Component[],
  draft: Draft,
): PixieError {
  const { component, parameter } = inlet;
  return new ScopeMismatchError(
    `"${component.name}" is a singleton, and cannot get the maker's argument ${showArgument(argument)}`,
    `${marking(unscoped)}, or ${choosingShared([inlet], draft)}.`,
    placeOf(component, parameter),
  );
}

/** `unscoped` are the components that could be given what is `missed`, if all of them were scoped. */
export function escape(
  missed: string,
  inlets: readonly Inlet[],
  unscoped: readonly Component[],
  draft: Draft,
): PixieError {
  const singletons = new Set(inlets.map(({ component }) => component));
  const subject = singletons.size > 1 ? `singletons ${quoted(singletons)} do` : `singleton ${quoted(singletons)} does`;
  return new ScopeMismatchError(
    `the ${subject} not get ${missed}, even when a call of the maker uses ${singletons.size > 1 ? "them" : "it"}`,
    `${unscoped.length ? `${marking(unscoped)}. ` : ""}If the shared one is meant, ${choosingShared(inlets, draft)}.`,
    placeOf(inlets[0].component, inlets[0].parameter),
  );
}

export function lateScoped(component: Component, settled: Component): PixieError {
  return new ScopeMismatchError(
    `it is scoped, and came too late for "${settled.name}", which a maker goes on making without it`,
    "Declare it in the load that has the maker, or before.",
    { component },
  );
}

function cannotObserve(component: Component, reason: string, remedy: string): PixieError {
  return failure("CANNOT_OBSERVE", `it has @Observes methods, but ${reason}`, remedy, { component });
}

export function unscopedObserver(component: Component): PixieError {
  const remedy = `${component.producer!.isFunction ? marking([component]) : "Mark its class @Scoped"}, or move them to a singleton.`;
  return cannotObserve(component, "is made by a maker, and is not scoped", remedy);
}

export function undeclaredObserver(component: Component): PixieError {
  return cannotObserve(component, "its scope builds it only on first need", 'Declare it with "new://".');
}

export function slowObserver(component: Component, sender: Component): PixieError {
  const reason = `it needs "${sender.name}", whose first event could not wait for an asynchronous producer`;
  return cannotObserve(component, reason, `Have the root of the maker need it, or let it do without "${sender.name}".`);
}

export function unforeseenObserver(component: Component): PixieError {
  const remedy = component.producer!.isFunction
    ? "Write the class that has them as the function's return type."
    : "Put the @Factory in the class that has them, and let it return that class.";
  return cannotObserve(component, "the return type of its factory does not show them", remedy);
}

/** For an event whose class is what the observer wants, though the type of its consumer did not show that. */
export function unmadeObserver(component: Component, method: string, event: Type): PixieError {
  const reason = `${method}() misses a ${showType(event)}, since no consumer of that call has a type which it could hear`;
  return cannotObserve(component, reason, "Fire it through a consumer of its own class, or inject the observer.");
}

export function deafToSystem(component: Component, method: string): PixieError {
  const reason = `is scoped, so that ${method}() would never hear a built-in event`;
  return cannotObserve(component, reason, "Move that observer to a singleton.");
}

export function emptyStandIn(component: Component, parameter: Parameter): PixieError {
  const type = showType(parameter.type);
  return new ScopeMismatchError(
    `another maker gives this an argument, and this one an auto-created, shared ${type}`,
    `Give this maker the argument too, or declare the shared ${type}.`,
    placeOf(component, parameter),
  );
}

export function nestedScope(reached: string, place: Place): PixieError {
  return new ScopeMismatchError(
    `scopes do not nest, and this maker is inside another and reaches ${reached}`,
    "Inject what it would make and mark that @Scoped, or give the maker to a singleton.",
    place,
  );
}

export function misfit(argument: Argument, parameter: Parameter, place: Place): PixieError {
  const problem = `the maker's argument ${showArgument(argument)} does not have the type ${showType(parameter.type)}`;
  return invalidMaker(problem, "Give both the same type, since an argument is not converted, or rename one.", place);
}

export function clashWithDefault(argument: Argument, place: Place): PixieError {
  return invalidMaker(
    `both a shared default and the maker's argument ${showArgument(argument)} set it`,
    `Put a component's name before the default, or set "${place.property}" to keep the argument away.`,
    place,
  );
}

export function rivalArguments(rivals: readonly Argument[], place: Place): PixieError {
  const problem = `the maker's arguments ${rivals.map(showArgument).join(" and ")} fit equally well`;
  return invalidMaker(problem, "Give them different types, or wrap them in one.", place);
}

export function untaken(argument: Argument, place: Place): PixieError {
  return invalidMaker(
    `nothing takes the maker's argument ${showArgument(argument)}`,
    `Name it after a @Param${isPlain(argument.type) ? "" : ", or give its type to a @Component,"} of the root or of a declared ` +
      `@Scoped class, or remove it.${isPlain(argument.type) ? " Such a value never goes by type." : ""}`,
    place,
  );
}

export function endlessMakers(place: Place): PixieError {
  return invalidMaker("each root has a maker of a larger type, without end", "Give the maker a fixed type.", place);
}

export function promiseRequired(what: "maker" | "Lazy", producer: Component, place: Place): PixieError {
  const remedy = what === "maker" ? "Let the maker return a promise." : "Write Lazy<Promise<T>>.";
  return failure(
    "ASYNC_REQUIRED",
    `the ${what} may have to wait for the producer of "${producer.name}"`,
    remedy,
    place,
  );
}

export function noRootToName(place: Place): PixieError {
  return invalidMaker(
    "a maker of a bare Scope has no root to name",
    "Remove it, or let the maker return Scope<T>.",
    place,
  );
}

export function addedRoot({ name }: Component, place: Place): PixieError {
  return invalidMaker(`"${name}" is an added object, and no new one can be made of it`, "Name a declaration.", place);
}
