import type { Place } from "../../errors.js";
import type { Parameter } from "../../types/class-model.js";
import { isWide, matches } from "../../types/matching.js";
import type { Type } from "../../types/type.js";
import { memberTypeOf } from "../collections.js";
import { placeOf, type Draft } from "../draft.js";
import { isDeferred } from "../linked-lifetimes.js";
import { buildOrder } from "../order.js";
import { isPostponed, type Argument, type Component, type Input, type MakerInput, type Sketch } from "../steps.js";
import { misfit, rivalArguments, untaken } from "./faults.js";
import { fitsByKey, readSignature } from "./signature.js";
import { isByType, type Templates } from "./templates.js";

/** Whether a parameter may be given a maker's argument for its type alone. */
export function takesByType(component: Component, parameter: Parameter, draft: Draft): boolean {
  return !memberTypeOf(parameter.type) && isByType(component, parameter, draft);
}

/** The first argument that has the type. `unknown` and `object` ask for no argument in particular. */
export function argumentOfType(args: readonly Argument[], type: Type): Argument | undefined {
  return isWide(type) && !type.args.length ? undefined : args.find((argument) => matches(argument.type, type));
}

/** One maker while it is planned: its own copy of the root and of each scoped component, and where its arguments go. */
export class MakerDraft {
  readonly input: { -readonly [Key in keyof MakerInput]: MakerInput[Key] };
  /** The copies that this plan has made, in order. */
  readonly made: Sketch[] = [];
  /** By the scoped component that each is a copy of. */
  readonly copies: Map<Component, Component> = new Map();
  readonly #draft: Draft;
  readonly #templates: Templates;
  readonly #taken: Set<number> = new Set();

  /** `place` is that of the first parameter to ask for the maker. */
  constructor(
    type: Type,
    readonly place: Place,
    draft: Draft,
    templates: Templates,
  ) {
    const { args, isAsync, returnsScope } = readSignature(type);
    this.input = { kind: "maker", type, args, isAsync, returnsScope, root: undefined, made: [], steps: [] };
    this.#draft = draft;
    this.#templates = templates;
  }

  /** `source` is a declaration, a scoped component, or a sketch that is in no registry. */
  setRoot(source: Component, requester: Component | undefined): void {
    this.input.root = source.producer ? this.copyOf(source, requester) : source;
  }

  copyOf(original: Component, requester: Component | undefined): Component {
    const known = this.copies.get(original);
    if (known) return known;
    const copy: Sketch = { ...original, status: "made", position: Infinity, original, requester, inputs: [] };
    if (original.status === "scoped") {
      this.#templates.plan(original);
      this.#templates.excuse(original);
      this.copies.set(original, copy);
    }
    this.made.push(copy);
    return copy;
  }

  /** The same input, with this maker's copies in place of scoped components. */
  localize(input: Input, requester: Component): Input {
    const local = (need: Component): Component => (need.status === "scoped" ? this.copyOf(need, requester) : need);
    if (input.kind === "collection") return { ...input, members: input.members.map(local) };
    return input.kind === "component" ? local(input) : input;
  }

  /** The input that the original has already, if that is the same in every scope. Its faults are reported once. */
  inherited(component: Component, index: number): Input | undefined {
    const parameter = component.producer!.parameters[index];
    const input = component.original!.inputs[index];
    if (!input || isPostponed(input) || isByType(component, parameter, this.#draft)) return undefined;
    return isDeferred(parameter.type) && input.kind !== "value" ? undefined : input;
  }

  /** The argument that goes to a parameter of something that this maker makes, if one does. */
  argumentFor(component: Component, parameter: Parameter): Input | undefined {
    const { args, root } = this.input;
    const place = placeOf(component, parameter);
    const keyed =
      component === root ? args.find((argument) => this.#parameterNamed(argument) === parameter) : undefined;
    if (keyed) {
      const input = this.#take(keyed);
      return fitsByKey(keyed.type, parameter.type) ? input : this.#draft.fail(misfit(keyed, parameter, place));
    }
    if (!takesByType(component, parameter, this.#draft)) return undefined;
    const fitting = args.filter((each) => this.#goesByType(each, component) && matches(each.type, parameter.type));
    const [input] = fitting.map((argument) => this.#take(argument));
    return fitting.length > 1 ? this.#draft.fail(rivalArguments(fitting, place)) : input;
  }

  /** Puts what it makes in order, once every input is known. */
  complete(): void {
    const { input } = this;
    const made = new Set<Component>(this.made);
    const isOther = (component: Component): boolean => !made.has(component);
    input.made = buildOrder(this.made, isOther, this.#draft.issues);
    if (input.root) input.steps = buildOrder([input.root], isOther);
  }

  /** A bare `Scope`, and a double in place of the root, accept any argument. */
  checkArguments(): void {
    if (this.input.root?.status !== "made") return;
    this.input.args.forEach((argument, index) => {
      if (!this.#taken.has(index)) this.#draft.fail(untaken(argument, this.place));
    });
  }

  #parameterNamed({ name }: Argument): Parameter | undefined {
    return this.input.root?.producer?.parameters.find(
      ({ key, descriptor: { role } }) => key === name.toLowerCase() && (role === "param" || role === "component"),
    );
  }

  /**
   * An argument that the root takes by name goes to none of the root's other parameters. If it is a component, scoped
   * components still get it by type: they would otherwise be handed a shared object in its place.
   */
  #goesByType(argument: Argument, component: Component): boolean {
    const named = this.#parameterNamed(argument);
    return !named || (named.descriptor.role === "component" && component !== this.input.root);
  }

  #take(argument: Argument): Input {
    const index = this.input.args.indexOf(argument);
    this.#taken.add(index);
    return { kind: "argument", index };
  }
}
