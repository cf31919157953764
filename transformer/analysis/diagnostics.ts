import type { DecoratorName, Spelling } from "./recognition/decorator.js";
import type { MakerFault } from "./types/maker-form.js";
import type { Diagnostic } from "./result.js";

/** A diagnostic before it has a place. */
export type Problem = readonly [code: number, message: string];

function inSentence(subject: string): string {
  return subject.replace(/^(Parameter|Member) "/, (start) => start.toLowerCase());
}

/** Where a decorator or a marker stands that does nothing. A decorator can be only in the last two places. */
export type Misplacement = "buried" | "overload" | "ambient" | "nested" | "top" | "member" | "parameter" | "other";

/** A decorator that a message suggests, in the spelling that the source uses. */
function like({ isMarker }: Pick<Spelling, "isMarker">, name: DecoratorName): string {
  if (!isMarker) return `@${name}`;
  return name === "Name" || name === "Nullable" || name === "Scoped" ? name : `${name}<…>`;
}

/** A decorator as the source has it. */
function spell(mark: Spelling): string {
  return like(mark, mark.name) + (mark.alias ? ` (written as ${mark.alias})` : "");
}

function whereItBelongs(mark: Spelling, place: Misplacement): string {
  const { name, isMarker } = mark;
  if ((place === "nested" || place === "top") && (name === "Observes" || name === "Builder"))
    return "Only a method of a class can have it. A function can produce an object of such a class.";
  if (place === "nested")
    return "Only a function that is declared, or is a const, at the top of a module is a producer. Move it there, or write the plain type.";
  if (place === "member") return "A member is a Param<…>, a Component<…>, Name or an Event<…>, or has no marker.";
  if (name === "Scoped") {
    const where = isMarker ? 'after "implements" in' : "once on";
    const ofFunction = isMarker ? " A function writes Scoped<…> around its whole return type." : "";
    return `Put it ${where} a class: the component's own, or the one that has its ${like(mark, "Factory")}.${ofFunction}`;
  }
  if (place === "buried")
    return "A marker goes around the whole type, as in Component<Cart[]> or Factory<Promise<Cart>>.";
  if (place === "overload") return "Put it on the implementation, and not on an overload.";
  if (place === "ambient") return 'What is marked "declare" has no code for the transformer to describe.';
  if (name === "Factory" && isMarker)
    return "Put it once on the return type of a public static method, or of a function at the top of a module.";
  if (name === "Options")
    return "Put it on a destructured parameter of a constructor, a factory, or a function at the top of a module.";
  if (name === "Factory" || name === "Builder")
    return `Put it once on ${isMarker ? "the return type of " : ""}a public static method.`;
  if (name === "Observes") return "Put it on the one parameter of a public method.";
  if (name === "Default" || name === "Nullable")
    return `Put it once beside ${like(mark, "Param")} or ${like(mark, "Component")}.`;
  if (place === "other" || place === "top")
    return `Only parameters are injected: ${isMarker ? "write the plain type here" : "move it to one of the constructor's"}.`;
  return (
    `Put it on a parameter of ${isMarker ? "a function at the top of a module, " : ""}a constructor, a ${like(mark, "Factory")} or a ${like(mark, "Builder")}, ` +
    "or on the one parameter of a public method of a class that has build() or is abstract." +
    (isMarker ? " Anywhere else, write the plain type." : "")
  );
}

/** A return type alone ends no cycle among constants, whose types take in those of their parameters. */
function nameProduct(producer: string): string {
  return `Declare an interface, and write it as the return type of ${producer} and in place of ReturnType<typeof ${producer}>.`;
}

const MAKER_FAULTS: Readonly<Record<MakerFault, string>> = {
  notFunction: "is not one function type. Write it out, as in Maker<(title: string) => Report>.",
  overloads: "has overloads. Inject one Maker for each.",
  typeParameters: "has type parameters, which are not known at run time. Inject one Maker for each type.",
  rest: "has a rest parameter. Give each argument a name and a type.",
  pattern: "has a destructured parameter, which has no name to use as its key. Give it a name.",
};

/** Every diagnostic's code and wording. A code never changes its meaning. `subject` names a parameter, method or call. */
export const problems = {
  undecorated: (subject: string, usesMarkers: boolean): Problem => [
    71001,
    usesMarkers
      ? `${subject} has no marker, so the System cannot supply it. Make its type a Param<…>, a Component<…>, Name or an Event<…>.`
      : `${subject} has no decorator, so the System cannot supply it. Add @Param, @Component, @Name or @Event.`,
  ],
  unmarkedPattern: (subject: string): Problem => [
    71001,
    `${subject} has no marker, so the System cannot supply it. Make its type an Options<…> from "pixie-ts/markers".`,
  ],
  twoRoles: (subject: string, first: Spelling, second: Spelling): Problem => [
    71002,
    `${subject} has ${spell(first) === spell(second) ? `${spell(first)} twice` : `both ${spell(first)} and ${spell(second)}`}. Keep one.`,
  ],
  repeatedKey: (subject: string, key: string, other: string): Problem => [
    71003,
    `${subject} repeats the property name "${key}" of ${inSentence(other)}, and names ignore case. Give it another key.`,
  ],
  nullableWithDefault: (subject: string, nullable: Spelling, fallback: Spelling): Problem => [
    71004,
    `${subject} has both ${spell(nullable)} and ${spell(fallback)}, but with a default it is never absent. Keep one.`,
  ],
  notNullable: (subject: string, mark: Spelling, type: string): Problem => [
    71005,
    `${subject} is ${spell(mark)}, but its type ${type} admits neither null nor undefined. Write "${type} | undefined".`,
  ],
  badDefault: (subject: string, mark: Spelling, type: string, remedy: string): Problem => [
    71006,
    `${subject} has a ${spell(mark)} that cannot be converted to ${type}. ${remedy}`,
  ],
  nameNotString: (subject: string, mark: Spelling, type: string): Problem => [
    71007,
    `${subject} has ${spell(mark)}, but its type is ${type}. Make it a string.`,
  ],
  eventNotFunction: (subject: string, mark: Spelling, type: string): Problem => [
    71008,
    `${subject} has ${spell(mark)}, but its type ${type} is not a function of one argument. Make it ${mark.isMarker ? "an Event" : "a Consumer"}<YourEvent>.`,
  ],
  eventNotConcrete: (subject: string, mark: Spelling, type: string): Problem => [
    71009,
    `${subject} has ${spell(mark)}, but ${type} is not a concrete event type. Name a class, an interface or an alias, as in ${mark.isMarker ? "Event" : "Consumer"}<YourEvent>.`,
  ],
  hiddenConstructor: (className: string, role: Spelling): Problem => [
    71010,
    `The constructor of ${className} has ${role.isMarker ? "marked" : "decorated"} parameters, but is not public. ` +
      `Make it public, or move the ${role.isMarker ? "markers" : "decorators"} to a ${like(role, "Factory")}.`,
  ],
  producerNotPublicStatic: (subject: string, mark: Spelling): Problem => [
    71011,
    `${subject} has ${spell(mark)}, but is not a public static method with a plain name. Make it one.`,
  ],
  secondProducer: (subject: string, mark: Spelling): Problem => [
    71012,
    `${subject} is the second ${spell(mark)} of its class. Keep one, or move it to a class of its own.`,
  ],
  noBuildMethod: (subject: string, type: string): Problem => [
    71013,
    `${subject} returns ${type}, which has no public build() without arguments. Add one that returns the component.`,
  ],
  staticObserver: (subject: string): Problem => [71014, `${subject} is an observer, but is static. Remove "static".`],
  hiddenObserver: (subject: string): Problem => [
    71015,
    `${subject} is an observer, but is not a public method with a plain name. Make it one.`,
  ],
  observerParameters: (subject: string, mark: Spelling): Problem => [
    71016,
    `${subject} has ${spell(mark)}, so it must be its method's only parameter. Inject the others through the constructor.`,
  ],
  repeatedObserver: (subject: string, type: string, other: string): Problem => [
    71017,
    `${subject} observes ${type}, as ${other} does already. An observer is called once for an event: merge the two methods.`,
  ],
  idleDecorator: (mark: Spelling, subject: string, place: Misplacement): Problem => [
    71018,
    `${spell(mark)} does nothing on ${inSentence(subject)}. ${whereItBelongs(mark, place)}`,
  ],
  calledDecorator: (decorator: string): Problem => [
    71018,
    `${decorator}() does nothing when it is called as a function. Write @${decorator} at each place where it applies.`,
  ],
  unnamedType: (subject: string, type: string): Problem => [
    71019,
    `${subject} has the type ${type}, which has no name to match by. ` +
      'Use a class or an interface, or declare an alias such as "type Name = …" and write that wherever the type is meant.',
  ],
  anyType: (subject: string, type: string): Problem => [
    71019,
    `${subject} has the type ${type}, which says nothing to match by. Name the type, or write "unknown" to take everything.`,
  ],
  unnamedPart: (subject: string, type: string, part: string): Problem => [
    71019,
    `${subject} has the type ${type}, in which ${part} has no name to match by. ` +
      'Declare an alias of that part or of the whole, such as "type Name = …", and write that wherever the type is meant.',
  ],
  typeParameter: (subject: string, type: string, parameter: string): Problem => [
    71019,
    `${subject} has the type ${type}, and what ${parameter} stands for is not known at run time. ` +
      `Name the type itself, or take a Token<${type}> from the caller's typeOf().`,
  ],
  unnamedEvent: (subject: string, method: string): Problem => [
    71019,
    `${subject} has a type argument with no name, so that the observer ${method} would never be called. ` +
      'Use a class or an interface, or declare an alias such as "type Name = …" and write that wherever the type is meant.',
  ],
  askedScoped: (subject: string): Problem => [
    71019,
    `${subject} is Scoped, which marks a lifetime and is no type to match by. Name an interface of your own.`,
  ],
  nothingInferred: (call: string): Problem => [
    71019,
    `${call}() has no type to match by, and none can be inferred here. Write ${call}<YourType>().`,
  ],
  noProduct: (subject: string): Problem => [
    71019,
    `The result of ${subject} is nothing, so that there is no component. ` +
      "Return an object, such as one with a method that does the work. If it is no producer, write plain types.",
  ],
  notConstant: (subject: string, mark: Spelling): Problem => [
    71020,
    `${subject} has a ${spell(mark)} whose argument is not known when compiling. ` +
      `Write a string literal, or ${mark.isMarker ? "typeof " : ""}a const that holds one.`,
  ],
  restParameter: (subject: string): Problem => [
    71021,
    `${subject} is a rest parameter, which cannot be injected. Make it a plain array.`,
  ],
  patternParameter: (subject: string, { name, isMarker }: Spelling): Problem => [
    71021,
    `${subject} is a pattern, so it has no name to use as its key. ` +
      `Give the key, as in ${isMarker ? `${name}<YourType, "key">` : '@Param("key")'}.`,
  ],
  unreachableBuilder: (subject: string, type: string): Problem => [
    71022,
    `${subject} returns ${type}, whose decorated methods cannot be found from here. Return a class that this file declares or imports.`,
  ],
  unresolvedType: (subject: string, type: string): Problem => [
    71023,
    `${subject} has the type ${type}, which the compiler cannot resolve. Import it, or install its declarations.`,
  ],
  scopedObserver: (className: string, mark: Spelling, method: string): Problem => [
    71024,
    `${className} is ${spell(mark)}, so ${method} would never hear a built-in event. Move that observer to a singleton.`,
  ],
  makerForm: (subject: string, fault: MakerFault): Problem => [
    71025,
    `${subject} is a Maker whose function ${MAKER_FAULTS[fault]}`,
  ],
  makerResult: (subject: string): Problem => [
    71025,
    `${subject} is a Maker whose function does not return one component. Return a T, a Scope<T> or a promise of either.`,
  ],
  lazyTarget: (subject: string): Problem => [
    71019,
    `${subject} is a Lazy of a type that has no name to match by. Use a class, an interface or an alias.`,
  ],
  deferredParam: (subject: string, mark: Spelling): Problem => [
    71026,
    `${subject} has ${spell(mark)}, but a Maker or a Lazy is not made from a property's text. Write ${like(mark, "Component")}.`,
  ],
  deferredInCollection: (subject: string): Problem => [
    71026,
    `${subject} has a Maker or a Lazy in a collection or a union. Ask for one by itself; for many components, write Lazy<T[]>.`,
  ],
  nestedDeferred: (subject: string): Problem => [
    71026,
    `${subject} has a Maker or a Lazy inside another. Keep one: neither builds anything until it is called.`,
  ],
  injectedScope: (subject: string): Problem => [
    71027,
    `${subject} is a Scope, which is not a component. Ask for a Maker<() => Scope<T>>, and call it to open one.`,
  ],
  missingFlag: (mark: Spelling): Problem => [
    71028,
    `${spell(mark)} on a parameter needs "experimentalDecorators": true in the tsconfig that lists this file. ` +
      `Set that, or write the type ${like({ isMarker: true }, mark.name)} from "pixie-ts/markers", which needs no flag.`,
  ],
  partlyBorrowed: (subject: string): Problem => [
    71029,
    `${subject} gives something Borrowed in one case and not in another, so it is not known whether to dispose its product. ` +
      "Write Borrowed<…> as its return type, and dispose the other elsewhere.",
  ],
  genericProducer: (subject: string): Problem => [
    71030,
    `The producer ${subject} has type parameters, which are not known at run time. ` +
      "Leave it unmarked, and call it from one marked function for each type.",
  ],
  overloadedProducer: (subject: string): Problem => [
    71030,
    `The producer ${subject} has overloads, and the System can call it in only one way. ` +
      "Leave it unmarked, and call it from a marked function that has one signature.",
  ],
  optionsNotPattern: (subject: string): Problem => [
    71031,
    `${subject} has Options<…>, but is not destructured, so it is not known which members to supply. ` +
      "Name them, as in ({ db, log }: Options<Dependencies>).",
  ],
  restElement: (subject: string): Problem => [
    71031,
    `${subject} is a rest element, so it is not known which members to supply. Name each one in the pattern.`,
  ],
  computedMember: (subject: string): Problem => [
    71031,
    `${subject} has a computed name, which is not known when compiling. Write the name itself.`,
  ],
  unknownMember: (subject: string, type: string): Problem => [
    71031,
    `${subject} is not declared in ${type}, so it has no type to match by. Declare it there.`,
  ],
  uninferredResult: (subject: string): Problem => [
    71032,
    `The result of ${subject} is inferred as any, as it is when the types of functions depend on each other. ${nameProduct(subject)}`,
  ],
  uninferredType: (subject: string, producer: string): Problem => [
    71032,
    `${subject} has the type that ${producer} returns, which is inferred as any, as it is when the types of functions ` +
      `depend on each other. ${nameProduct(producer)}`,
  ],
  anothersProduct: (subject: string, other: string): Problem => [
    71033,
    `The producer ${subject} returns what ${other} does, and it is not known whether it is meant to stand for that. ` +
      `If it is, write Factory<ReturnType<typeof ${other}>> as its return type. If not, write an interface of its own there.`,
  ],
  promisedResult: (subject: string): Problem => [
    71034,
    `${subject} is the promise that a function returns, but the component is what that resolves to. ` +
      "Write Awaited<ReturnType<typeof …>>.",
  ],
};

/** In the form of the compiler's own, so that editors and CI pick it up. */
export function formatDiagnostic(
  { fileName, line, column, code, message }: Diagnostic,
  shownName: string = fileName,
): string {
  return `${shownName}(${line},${column}): error TS${code}: ${message}`;
}
