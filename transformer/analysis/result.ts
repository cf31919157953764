import type { ClassDescriptor, TokenDescriptor } from "../../runtime/descriptor.js";

/** Offsets in the text of the file, in UTF-16 code units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Diagnostic extends Span {
  readonly code: number;
  /** The cause and the fix. */
  readonly message: string;
  readonly fileName: string;
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
}

/** A class or a function that the runtime may ask for by its id, as the expression `path[0].path[1]…`. */
export interface ClassLink {
  readonly id: string;
  readonly path: readonly string[];
}

/** A module to import as a namespace, for the links that start with `name`. */
export interface ImportEdit {
  readonly name: string;
  readonly specifier: string;
  /** `import name = require(…)` in place of `import * as name`, where the source does the same. */
  readonly isRequire: boolean;
  /** The index of the statement that it goes before. */
  readonly statement: number;
  /** The same place in the text. */
  readonly position: number;
}

/** The function, added to a file once, that makes the decorators of a `LayerEdit`. */
export const LAYER_RECORDER = "__pixieLayer";

/** Decorators to add above and below each one that may replace the class. They record the class's `LAYERS`. */
export interface LayerEdit {
  /** The variable that holds the list while the decorators are evaluated. */
  readonly variable: string;
  readonly wrappers: readonly Span[];
  /** These are repeated on every layer, since an instance may be of any. */
  readonly annotations: readonly Span[];
}

export interface ClassEdit {
  /** The end of the class, by which a host finds its node. */
  readonly end: number;
  /** Just after the opening brace. */
  readonly position: number;
  readonly descriptor: ClassDescriptor;
  readonly layers: LayerEdit | undefined;
  readonly links: readonly ClassLink[];
}

/** A function expression, which is wrapped in the call that attaches its descriptor. That call is marked as pure. */
export interface ExpressionPlace {
  readonly kind: "expression";
  readonly start: number;
  /** The name that it would have had from its variable. Inside a call it gets none. */
  readonly name: string | undefined;
  /** No semicolon follows it, and after the call the next line might go on with the expression. */
  readonly endsStatement: boolean;
}

/** A function declaration. It is hoisted, so its descriptor is attached before all else that the file does. */
export interface DeclarationPlace {
  readonly kind: "declaration";
  /** The start of the first statement that is no directive. */
  readonly position: number;
  readonly name: string | undefined;
  /** Just before its parameters. A default export with no name is given one there. */
  readonly namePosition: number;
}

export interface FunctionEdit {
  /** The end of the function, by which a host finds its node. */
  readonly end: number;
  readonly place: ExpressionPlace | DeclarationPlace;
  readonly descriptor: ClassDescriptor;
  readonly links: readonly ClassLink[];
}

/** The `name` that a function must be given back, since the edit takes it away. */
export function lostNameOf({ place }: FunctionEdit): string | undefined {
  if (place.kind === "expression") return place.name;
  return place.name === undefined ? "default" : undefined;
}

/** A token to pass after the other arguments. */
export interface CallEdit {
  /** The end of the call, by which a host finds its node. */
  readonly end: number;
  /** The end of the last argument, or just after the opening parenthesis. */
  readonly position: number;
  readonly hasArguments: boolean;
  /** The call is in an override, and passes the token of its caller if there is one. */
  readonly isForwarded: boolean;
  /** Only a call that is forwarded may have none of its own. */
  readonly token: Omit<TokenDescriptor, "link"> | undefined;
  readonly links: readonly ClassLink[];
  /** The variable that keeps the token, so that it is made once. None if a link is to a local class, or in a script. */
  readonly variable: string | undefined;
}

/** The variable in which an override keeps its caller's token. */
export const CALLERS_TOKEN = "__pixieStated";

/**
 * An override of a method that takes a token. The token follows the caller's arguments, so it may land in any parameter
 * but the first. The override moves it to `CALLERS_TOKEN`, which is one more parameter unless there is a rest parameter.
 */
export interface OverrideEdit {
  /** The end of the method, by which a host finds its node. */
  readonly end: number;
  /** The end of the last parameter, or just after the opening parenthesis. */
  readonly parameterPosition: number;
  readonly hasParameters: boolean;
  /** Just after the opening brace. */
  readonly bodyPosition: number;
  /** The parameters in which the token may land. */
  readonly holders: readonly string[];
  /** The rest parameter, of which the first `keeps` elements are never taken for the token. A pattern has no name. */
  readonly rest: { readonly name: string | undefined; readonly keeps: number } | undefined;
}

/** What must change in a file, as plain data. */
export interface FileAnalysis {
  readonly decorators: readonly Span[];
  /** These stay in the text, since they go with the other types. */
  readonly markers: readonly Span[];
  readonly classes: readonly ClassEdit[];
  readonly functions: readonly FunctionEdit[];
  readonly calls: readonly CallEdit[];
  readonly overrides: readonly OverrideEdit[];
  readonly imports: readonly ImportEdit[];
  readonly diagnostics: readonly Diagnostic[];
  /** What lies behind errors of the compiler's. Only a host that checks types shows these: in any other the code works. */
  readonly explanations: readonly Diagnostic[];
}

export function hasEdits({ decorators, classes, functions, calls }: FileAnalysis): boolean {
  return decorators.length + classes.length + functions.length + calls.length > 0;
}
