import type { Place } from "../../errors.js";
import type { Parameter } from "../../types/class-model.js";
import { isVague } from "../../types/matching.js";
import type { Type } from "../../types/type.js";
import { isByType, placeOf, settingFor, type Draft } from "../draft.js";
import { isDeferred } from "../linked-lifetimes.js";
import { buildOrder } from "../order.js";
import { isConfigurable } from "../shared-keys.js";
import {
  byPosition,
  intendedProducer,
  isPostponed,
  originalOf,
  type Argument,
  type Component,
  type EventInput,
  type Input,
  type MakerInput,
  type Sketch,
} from "../steps.js";
import { argumentNamed, fitsByType, propertyFor, takesByType } from "./arguments.js";
import { clashWithDefault, misfit, rivalArguments, untaken } from "./faults.js";
import { couldHear, declaredObserversAmong, isScopedObserver, openingSteps, tieToObservers } from "./listeners.js";
import { fitsByKey, readSignature } from "./signature.js";
import type { Templates } from "./templates.js";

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
  /** The scoped observers that it makes if they could hear it. Only a `Scope` could dispose them. */
  readonly #declaredObservers: readonly Component[];

  /** `place` is that of the first parameter to ask for the maker. */
  constructor(
    type: Type,
    readonly place: Place,
    draft: Draft,
    templates: Templates,
  ) {
    const { args, isAsync, returnsScope } = readSignature(type);
    this.input = {
      kind: "maker",
      type,
      args,
      isAsync,
      returnsScope,
      root: undefined,
      made: [],
      steps: [],
      observers: [],
    };
    this.#declaredObservers = returnsScope ? declaredObserversAmong(draft.registry.all()) : [];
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
      this.copies.set(original, copy);
    }
    this.made.push(copy);
    return copy;
  }

  /** The same input, with this maker's copies in place of scoped components. A consumer brings in its observers. */
  localize(input: Input, requester: Component): Input {
    if (input.kind === "event") this.#copyObserversOf(input, requester);
    const local = (need: Component): Component => (need.status === "scoped" ? this.copyOf(need, requester) : need);
    if (input.kind === "collection") return { ...input, members: input.members.map(local) };
    return input.kind === "component" ? local(input) : input;
  }

  /** The input that the original has already, if that is the same in every scope. Its faults are reported once. */
  inherited(component: Component, index: number): Input | undefined {
    const parameter = component.producer!.parameters[index];
    const input = component.original!.inputs[index];
    if (!input || isPostponed(input) || isByType(component, parameter, this.#draft.registry.shared)) return undefined;
    return isDeferred(parameter.type) && input.kind !== "value" ? undefined : input;
  }

  /** The argument that goes to a parameter of something that this maker makes, if one does. */
  argumentFor(component: Component, parameter: Parameter): Input | undefined {
    const { args } = this.input;
    const named = argumentNamed(args, parameter.key);
    if (named && this.#goesByName(named, component, parameter)) return this.#giveByName(named, component, parameter);
    if (!takesByType(component, parameter, this.#draft)) return undefined;
    const fitting = args.filter((each) => fitsByType(each, parameter.type) && !this.#isSpokenFor(each, component));
    const [input] = fitting.map((argument) => this.#take(argument));
    return fitting.length > 1 ? this.#draft.fail(rivalArguments(fitting, placeOf(component, parameter))) : input;
  }

  /** Puts what it makes in order, once every input is known. */
  complete(): void {
    const { input } = this;
    const listeners = [...this.copies.values()].filter(isScopedObserver);
    const declared = declaredObserversAmong(listeners);
    if (declared.length) for (const holder of this.made) tieToObservers(holder, declared);
    const observers = new Set([...this.#declaredObservers, ...listeners.map(originalOf)]);
    input.observers = [...observers].sort(byPosition);
    const made = new Set<Component>(this.made);
    if (input.root) input.steps = openingSteps(input.root, declared);
    const roots = [...(input.root ? [input.root] : []), ...input.steps, ...made];
    input.made = buildOrder(roots, (component) => !made.has(component), this.#draft.issues);
  }

  /** A bare `Scope`, and a double in place of the root, accept any argument. */
  checkArguments(): void {
    if (this.input.root?.status !== "made") return;
    this.input.args.forEach((argument, index) => {
      if (!this.#taken.has(index) && !this.#mayYetTake(argument)) this.#draft.fail(untaken(argument, this.place));
    });
  }

  /** Whether it is for a scoped component that the scope can be asked for, or that a double stands for. */
  #mayYetTake(argument: Argument): boolean {
    const takes = ({ key, type, descriptor: { role } }: Parameter): boolean =>
      role === "param"
        ? key === argument.name.toLowerCase()
        : role === "component" && !isVague(type) && fitsByType(argument, type);
    return this.#draft.registry.all().some((component) => {
      const source = this.input.returnsScope ? intendedProducer(component) : component.real;
      return source?.scoped && source.parameters.some(takes);
    });
  }

  #copyObserversOf(consumer: EventInput, holder: Component): void {
    for (const observer of this.#declaredObservers) if (couldHear(observer, consumer)) this.copyOf(observer, holder);
  }

  /** Below the root, a component's own property goes first, and the name of a `@Component` counts only if the type fits. */
  #goesByName(argument: Argument, component: Component, parameter: Parameter): boolean {
    if (component === this.input.root) return isConfigurable(parameter);
    if (parameter.descriptor.role === "param") return propertyFor(component, parameter, this.#draft) !== "own";
    const { type } = parameter;
    return takesByType(component, parameter, this.#draft) && !isVague(type) && fitsByKey(argument.type, type);
  }

  #giveByName(argument: Argument, component: Component, parameter: Parameter): Input {
    const draft = this.#draft;
    const input = this.#take(argument);
    if (!fitsByKey(argument.type, parameter.type))
      return draft.fail(misfit(argument, parameter, placeOf(component, parameter)));
    if (component === this.input.root || propertyFor(component, parameter, draft) !== "shared") return input;
    const origin = settingFor(component, parameter, draft.registry.shared)?.origin;
    return draft.fail(clashWithDefault(argument, { ...placeOf(component, parameter), origin }));
  }

  /** An argument that the root takes by name goes to none of the root's other parameters. */
  #isSpokenFor({ name }: Argument, component: Component): boolean {
    const takesIt = (parameter: Parameter): boolean =>
      parameter.key === name.toLowerCase() && isConfigurable(parameter);
    return component === this.input.root && component.producer!.parameters.some(takesIt);
  }

  #take(argument: Argument): Input {
    const index = this.input.args.indexOf(argument);
    this.#taken.add(index);
    return { kind: "argument", index };
  }
}
