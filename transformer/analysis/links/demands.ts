import type { TypeRef } from "../../../runtime/descriptor.js";
import type { Node } from "../../compiler/syntax.js";
import { hasSetterForm, ownConstructorOf } from "../classes/construction.js";
import { typeOfParameter } from "../types/declared-types.js";
import { admitsEmpty, isDeferred, targetOf } from "../types/lifetime-refs.js";
import { mixedLineageOf } from "../classes/lineage.js";
import type { ProgramContext } from "../program.js";
import { argsOf, headOf, isCollection, type Bindings } from "../types/type-refs.js";

/** What the runtime may have to do for a type: auto-create it, make it from a property's text, or only look for it. */
export type Use = "component" | "value" | "search";

export type Demand = readonly [type: TypeRef, use: Use];

/** Which of a class's parameters are supplied: those of its constructor, or as a builder those of its methods. */
export type Inlet = "constructor" | "setters";

/** The types that components are matched against for a `ref`. */
function soughtIn(ref: TypeRef): TypeRef[] {
  if (isDeferred(ref)) return soughtIn(targetOf(ref));
  if (isCollection(ref)) return argsOf(ref).slice(-1);
  const present = headOf(ref) === "|" ? argsOf(ref).filter((member) => !admitsEmpty(member)) : [];
  return present.length === 1 ? soughtIn(present[0]) : [ref];
}

/**
 * Works out which types the runtime may have to make. A generic class cannot link what its type parameters stand for,
 * so that falls to whoever writes the type arguments.
 */
export class DemandReader {
  readonly #program: ProgramContext;
  /** The demands of each generic class on its own type parameters. */
  readonly #known: Record<Inlet, Map<Node, readonly Demand[]>> = { constructor: new Map(), setters: new Map() };

  constructor(program: ProgramContext) {
    this.#program = program;
  }

  /** The single types that it takes to make a `ref`. */
  of(ref: TypeRef, use: Use): Demand[] {
    if (use === "search") return soughtIn(ref).map((type) => [type, use]);
    if (isDeferred(ref)) return use === "component" && !admitsEmpty(targetOf(ref)) ? this.of(targetOf(ref), use) : [];
    if (use === "component") return isCollection(ref) ? [] : [[ref, use], ...this.ofArguments(ref, "constructor")];
    return headOf(ref) === "|" || isCollection(ref) ? argsOf(ref).flatMap((arg) => this.of(arg, use)) : [[ref, use]];
  }

  /** What the parameters of a generic class ask of the type arguments in `ref`. */
  ofArguments(ref: TypeRef, inlet: Inlet): Demand[] {
    const args = argsOf(ref);
    const declaration = args.length ? this.#program.types.classOf(ref)?.declaration : undefined;
    if (!declaration) return [];
    const known = this.#known[inlet];
    if (!known.has(declaration)) {
      // A class that needs itself is a cycle, which the load reports.
      known.set(declaration, []);
      const demands = this.#ofClass(declaration, inlet).filter(([type]) => typeof type === "number");
      known.set(declaration, [...new Map(demands.map((demand) => [demand.join(), demand])).values()]);
    }
    return known.get(declaration)!.flatMap(([position, use]) => this.of(args[position as number] ?? "any", use));
  }

  #ofClass(start: Node, inlet: Inlet): Demand[] {
    const demands: Demand[] = [];
    for (const { declaration, bindings, isMixedIn } of mixedLineageOf(this.#program, start)) {
      const takers =
        inlet === "setters"
          ? declaration.members!.filter((member) => hasSetterForm(this.#program, member))
          : [ownConstructorOf(this.#program, declaration) ?? []].flat();
      for (const parameter of takers.flatMap((taker) => this.#program.recognizer.inletsOfFunction(taker)))
        demands.push(...this.#ofParameter(parameter, bindings));
      if (inlet === "constructor" && takers.length && !isMixedIn) break;
    }
    return demands;
  }

  #ofParameter(parameter: Node, bindings: Bindings): Demand[] {
    const { recognizer, types } = this.#program;
    const isHidden = recognizer.hidesDecorators(parameter);
    const isComponent = !!recognizer.find(parameter, "Component");
    // A declaration file keeps a `Param` marker, and drops the `@Component` that may have stood beside it.
    const isValue = !isComponent && !isHidden && !!recognizer.find(parameter, "Param");
    if (!isHidden && !isComponent && !isValue) return [];
    const { type, admitsNull, admitsUndefined } = typeOfParameter(this.#program, parameter);
    const isRequired =
      !(admitsNull || admitsUndefined || parameter.questionToken || parameter.initializer) &&
      !(recognizer.find(parameter, "Default") ?? recognizer.find(parameter, "Nullable"));
    const ref = types.read(type, bindings, recognizer.annotationOf(parameter));
    return [
      ...(!isValue && (isRequired || isDeferred(ref)) ? this.of(ref, "component") : []),
      ...(isValue ? [] : this.of(ref, "search")),
      ...(isComponent ? [] : this.of(ref, "value")),
    ];
  }
}
