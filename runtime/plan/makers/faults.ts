import { ScopeMismatchError, failure, type PixieError, type Place } from "../../errors.js";
import type { Parameter } from "../../types/class-model.js";
import { showType } from "../../types/type.js";
import { placeOf } from "../draft.js";
import type { Argument, Component } from "../steps.js";
import { showArgument } from "./signature.js";

// The wording of all that can be wrong with a maker, a scope or a `Lazy`.

function invalidMaker(problem: string, remedy: string, place: Place): PixieError {
  return failure("INVALID_MAKER", problem, remedy, place);
}

export function captive(component: Component, parameter: Parameter, scoped: Component): PixieError {
  return new ScopeMismatchError(
    `the singleton "${component.name}" would keep the scoped "${scoped.name}" for ever`,
    `Mark the class of "${component.name}" @Scoped, or give it a Maker<() => Scope<${showType(parameter.type)}>>.`,
    placeOf(component, parameter),
  );
}

export function forgottenScoped(component: Component, parameter: Parameter, argument: Argument): PixieError {
  return new ScopeMismatchError(
    `"${component.name}" is a singleton, and cannot get the maker's argument ${showArgument(argument)}`,
    `Mark its class @Scoped, or declare it and a shared ${showType(parameter.type)} for it.`,
    placeOf(component, parameter),
  );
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
    "Inject what it would make, or give the maker to a singleton.",
    place,
  );
}

export function misfit(argument: Argument, parameter: Parameter, place: Place): PixieError {
  const problem = `the maker's argument ${showArgument(argument)} does not have the type ${showType(parameter.type)}`;
  return invalidMaker(problem, "Give both the same type: an argument is not converted.", place);
}

export function rivalArguments(rivals: readonly Argument[], place: Place): PixieError {
  const problem = `the maker's arguments ${rivals.map(showArgument).join(" and ")} fit equally well`;
  return invalidMaker(problem, "Give them different types, or wrap them in one.", place);
}

export function untaken(argument: Argument, place: Place): PixieError {
  return invalidMaker(
    `nothing takes the maker's argument ${showArgument(argument)}`,
    "Name it after a parameter of the root, give its type to a @Component of the root or of a @Scoped class, or remove it.",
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
