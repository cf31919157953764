import type { MakerFault } from "./maker-form.js";
import type { Diagnostic } from "./result.js";

/** A diagnostic before it has a place. */
export type Problem = readonly [code: number, message: string];

function inSentence(subject: string): string {
  return subject.replace(/^Parameter "/, 'parameter "');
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
  undecorated: (subject: string): Problem => [
    71001,
    `${subject} has no decorator, so the System cannot supply it. Add @Param, @Component, @Name or @Event.`,
  ],
  twoRoles: (subject: string, first: string, second: string): Problem => [
    71002,
    `${subject} has ${first === second ? `@${first} twice` : `both @${first} and @${second}`}. Keep one.`,
  ],
  repeatedKey: (subject: string, key: string, other: string): Problem => [
    71003,
    `${subject} repeats the property name "${key}" of ${inSentence(other)}, and names ignore case. Give it another key.`,
  ],
  nullableWithDefault: (subject: string): Problem => [
    71004,
    `${subject} has both @Nullable and @Default, but with a default it is never absent. Keep one.`,
  ],
  notNullable: (subject: string, type: string): Problem => [
    71005,
    `${subject} is @Nullable, but its type ${type} admits neither null nor undefined. Write "${type} | undefined".`,
  ],
  badDefault: (subject: string, type: string, remedy: string): Problem => [
    71006,
    `${subject} has a @Default that cannot be converted to ${type}. ${remedy}`,
  ],
  nameNotString: (subject: string, type: string): Problem => [
    71007,
    `${subject} has @Name, but its type is ${type}. Make it a string.`,
  ],
  eventNotFunction: (subject: string, type: string): Problem => [
    71008,
    `${subject} has @Event, but its type ${type} is not a function of one argument. Make it a Consumer<YourEvent>.`,
  ],
  eventNotConcrete: (subject: string, type: string): Problem => [
    71009,
    `${subject} has @Event, but ${type} is not a concrete event type. Name a class, an interface or an alias, as in Consumer<YourEvent>.`,
  ],
  hiddenConstructor: (className: string): Problem => [
    71010,
    `The constructor of ${className} has decorated parameters, but is not public. Make it public, or move the decorators to a @Factory.`,
  ],
  producerNotPublicStatic: (subject: string, decorator: string): Problem => [
    71011,
    `${subject} has @${decorator}, but is not a public static method with a plain name. Make it one.`,
  ],
  secondProducer: (subject: string, decorator: string): Problem => [
    71012,
    `${subject} is the second @${decorator} of its class. Keep one, or move it to a class of its own.`,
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
  observerParameters: (subject: string): Problem => [
    71016,
    `${subject} has @Observes, so it must be its method's only parameter. Inject the others through the constructor.`,
  ],
  repeatedObserver: (subject: string, type: string, other: string): Problem => [
    71017,
    `${subject} observes ${type}, as ${other} does already. An observer is called once for an event: merge the two methods.`,
  ],
  idleDecorator: (decorator: string, subject: string, remedy: string): Problem => [
    71018,
    `@${decorator} does nothing on ${inSentence(subject)}. ${remedy}`,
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
  nothingInferred: (call: string): Problem => [
    71019,
    `${call}() has no type to match by, and none can be inferred here. Write ${call}<YourType>().`,
  ],
  notConstant: (subject: string, decorator: string): Problem => [
    71020,
    `${subject} has a @${decorator} whose argument is not known when compiling. Write a string literal, or a const that holds one.`,
  ],
  unsupportedParameter: (subject: string, isRest: boolean): Problem => [
    71021,
    isRest
      ? `${subject} is a rest parameter, which cannot be injected. Make it a plain array.`
      : `${subject} is a pattern, so it has no name to use as its key. Give the key, as in @Param("key").`,
  ],
  unreachableBuilder: (subject: string, type: string): Problem => [
    71022,
    `${subject} returns ${type}, whose decorated methods cannot be found from here. Return a class that this file declares or imports.`,
  ],
  unresolvedType: (subject: string, type: string): Problem => [
    71023,
    `${subject} has the type ${type}, which the compiler cannot resolve. Import it, or install its declarations.`,
  ],
  scopedObserver: (className: string, method: string): Problem => [
    71024,
    `${className} is @Scoped, so ${method} cannot observe. Move the observer to a singleton, or remove @Scoped.`,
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
  deferredParam: (subject: string): Problem => [
    71026,
    `${subject} has @Param, but a Maker or a Lazy is not made from a property's text. Write @Component.`,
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
};

/** In the form of the compiler's own, so that editors and CI pick it up. */
export function formatDiagnostic(
  { fileName, line, column, code, message }: Diagnostic,
  shownName: string = fileName,
): string {
  return `${shownName}(${line},${column}): error TS${code}: ${message}`;
}
