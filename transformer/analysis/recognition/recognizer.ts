import { declarationOfAnonymous, memoize, type CheckerSymbol, type Compiler } from "../../compiler/compiler.js";
import type { Node } from "../../compiler/syntax.js";
import type { Identities } from "../../identity/identities.js";
import { OFFERS, QUERIES } from "./call-names.js";
import { isDecoratorName, type Decorator, type DecoratorName } from "./decorator.js";
import { FunctionResults } from "./function-results.js";
import { MarkerReader } from "./markers.js";
import { MemberReader } from "./members.js";

/** Tells our decorators, markers and functions from other people's, by their declarations. */
export class Recognizer {
  readonly markers: MarkerReader;
  readonly results: FunctionResults;
  readonly members: MemberReader;
  readonly #compiler: Compiler;
  readonly #identities: Identities;

  constructor(compiler: Compiler, identities: Identities) {
    this.#compiler = compiler;
    this.#identities = identities;
    this.markers = new MarkerReader(compiler, identities);
    this.results = new FunctionResults(compiler, identities, this.markers);
    this.members = new MemberReader(compiler, this.markers, this.results);
  }

  /** The node whose symbol says what a call or a decorator refers to. */
  calleeOf(node: Node): Node {
    const { syntax } = this.#compiler;
    const expression = syntax.unwrap(node.expression!);
    const isApplied = syntax.is(node, "Decorator") && syntax.is(expression, "CallExpression");
    if (isApplied || syntax.is(expression, "ExpressionWithTypeArguments")) return this.calleeOf(expression);
    if (syntax.is(expression, "PropertyAccessExpression")) return expression.name!;
    return syntax.is(expression.argumentExpression, "StringLiteral") ? expression.argumentExpression! : expression;
  }

  /** Whether a call is the `Param("key")` of `@Param("key")`. */
  isDecoratorCall(call: Node): boolean {
    const { syntax } = this.#compiler;
    return syntax.is(
      syntax.ancestor(call.parent, (node) => !syntax.is(node, "ParenthesizedExpression")),
      "Decorator",
    );
  }

  /** Whether an imported name, followed through the modules that `members` name, is one of our functions. */
  leadsToOurs(binding: Node, members: readonly Node[]): boolean {
    let symbol = this.#compiler.symbolAt(binding);
    for (const { text } of members) symbol &&= this.#exportsOf(symbol)(text!);
    return !!symbol && this.#nameOfSymbol(symbol) !== undefined;
  }

  /** Which of our functions or methods a call or a decorator refers to. */
  nameOf(node: Node): string | undefined {
    const symbol = this.#compiler.symbolAt(this.calleeOf(node));
    return symbol && this.#nameOfSymbol(symbol);
  }

  /** Whether a method overrides one of ours, at any depth. */
  isOverride(method: Node): boolean {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const name = syntax.nameOf(method) ?? "";
    if (!(QUERIES.has(name) || OFFERS.has(name)) || syntax.has(method, "StaticKeyword")) return false;
    const methods = new Set([method]);
    for (const { parent } of methods) {
      const base = syntax.isClass(parent) && syntax.baseOf(parent);
      const inherited = base && compiler.propertyOf(compiler.typeAt(base), name);
      for (const declaration of inherited ? compiler.declarationsOf(inherited) : []) {
        if (this.#identities.ownName(declaration)) return true;
        methods.add(declaration);
      }
    }
    return false;
  }

  /** Whether a call is of an override, and not of our own method. */
  callsOverride(call: Node): boolean {
    const symbol = this.#compiler.symbolAt(this.calleeOf(call));
    return !!symbol && this.#compiler.declarationsOf(symbol).every((method) => this.isOverride(method));
  }

  /** Our decorators on a parameter, a member or a class, and then the markers that stand for others. */
  readonly decoratorsOf: (holder: Node) => readonly Decorator[] = memoize((holder: Node) => {
    const { syntax } = this.#compiler;
    if (syntax.is(holder, "BindingElement")) return this.members.markersOf(holder);
    const decorators = [...(holder.modifiers ?? [])].flatMap((node): Decorator[] => {
      const name = syntax.is(node, "Decorator") ? this.nameOf(node) : undefined;
      if (!isDecoratorName(name)) return [];
      return [{ name, isMarker: false, holder, node, argument: syntax.unwrap(node.expression!).arguments?.[0] }];
    });
    const member = syntax.is(holder, "Parameter") ? holder.parent : holder;
    const isFunction = syntax.isFunction(member) || syntax.is(member, "FunctionType");
    const takesMarkers = syntax.isClass(holder) || (isFunction && !syntax.isOverload(member));
    return takesMarkers ? [...decorators, ...this.markers.markingOf(holder).markers] : decorators;
  });

  find(decorated: Node, name: DecoratorName): Decorator | undefined {
    return this.decoratorsOf(decorated).find((decorator) => decorator.name === name);
  }

  /** What the System supplies for a parameter: that itself, or the elements of its pattern that take a member of `Options`. */
  inletsOf(parameter: Node): Node[] {
    if (!this.find(parameter, "Options")) return [parameter];
    const elements = this.#compiler.syntax.isDestructured(parameter) ? parameter.name!.elements! : [];
    return elements.filter((element) => this.members.of(element).type);
  }

  /** The `inletsOf` all of a function's parameters. */
  inletsOfFunction(node: Node): Node[] {
    return this.#compiler.syntax.parametersOf(node).flatMap((parameter) => this.inletsOf(parameter));
  }

  /** The type as it is written for an inlet. */
  annotationOf(inlet: Node): Node | undefined {
    return this.#compiler.syntax.is(inlet, "BindingElement") ? this.members.of(inlet).written : inlet.type;
  }

  /** The name of an inlet, unless it is a pattern. */
  nameOfInlet(inlet: Node): string | undefined {
    const { syntax } = this.#compiler;
    return syntax.is(inlet, "BindingElement") ? this.members.of(inlet).name : syntax.nameOf(inlet);
  }

  /** Those of its parameters, and then those of its return type. */
  markersOfFunction(node: Node): Decorator[] {
    return [...this.#compiler.syntax.parametersOf(node), node].flatMap((holder) => this.decoratorsOf(holder));
  }

  /** Whether the node is in a declaration file, where our decorators may have stood in its source. */
  hidesDecorators(node: Node): boolean {
    const file = node.getSourceFile();
    return file.isDeclarationFile && this.#identities.mayHaveDescriptors(file.fileName);
  }

  readonly #exportsOf: (module: CheckerSymbol) => (name: string) => CheckerSymbol | undefined = memoize(
    (module: CheckerSymbol) => {
      const compiler = this.#compiler;
      const isModule = compiler.syntax.is(compiler.declarationsOf(module)[0], "SourceFile");
      return memoize((name: string) =>
        isModule ? compiler.propertyOf(compiler.typeOfValue(module), name) : undefined,
      );
    },
  );

  readonly #nameOfSymbol: (symbol: CheckerSymbol) => string | undefined = memoize((symbol: CheckerSymbol) => {
    const compiler = this.#compiler;
    const { syntax } = compiler;
    const [declaration] = compiler.declarationsOf(symbol);
    if (!declaration) return undefined;
    if (syntax.is(declaration, "FunctionDeclaration")) return this.#identities.ownName(declaration);
    if (syntax.is(declaration, "MethodDeclaration"))
      return (
        this.#identities.ownName(declaration) ?? (this.isOverride(declaration) ? syntax.nameOf(declaration) : undefined)
      );
    // A variable that holds one of our functions, as after `const { typeOf } = await import("pixie-ts")`.
    // One that holds the result of a call or a function of its own is not worth inferring a type for.
    const { initializer } = declaration;
    if (syntax.is(initializer, "CallExpression", "ArrowFunction", "FunctionExpression")) return undefined;
    const held = declarationOfAnonymous(compiler, compiler.typeOfValue(symbol));
    return syntax.is(held, "FunctionDeclaration") ? this.#identities.ownName(held!) : undefined;
  });
}
