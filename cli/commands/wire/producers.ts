import { collectionOf } from "../../../runtime/config/conversion.js";
import { keysOf } from "../../../runtime/plan/collections.js";
import { placeOf } from "../../../runtime/plan/draft.js";
import { isForeseen } from "../../../runtime/plan/makers/listeners.js";
import {
  componentsIn,
  needsOf,
  type Component,
  type EventInput,
  type Input,
  type MakerInput,
} from "../../../runtime/plan/steps.js";
import type { ClassModel } from "../../../runtime/types/class-model.js";
import { isWrittenAsFunction } from "../../../runtime/types/definition.js";
import { matches } from "../../../runtime/types/matching.js";
import { groupArguments } from "../../../runtime/types/options-objects.js";
import type { Class } from "../../../runtime/types/type.js";
import { withoutResults } from "../../components.js";
import type { WiringFile } from "./file.js";
import type { Parameters } from "./parameters.js";
import type { Routes } from "./routes.js";
import { array, arrow, braces, call, keyOf, member, object, quote } from "./syntax.js";

/** How the code at some place in the file refers to things: in the app itself, or in a call of a maker. */
export interface Context {
  /** The variable that takes the steps. */
  readonly group: "slots" | "call";
  /** Gives out the name of a variable for this place. */
  newName(wish: string): string;
  /** The variable of a component: its slot if it has one, and else its instance. */
  variableOf(component: Component): string;
  instanceOf(component: Component): string;
  /** The function that fires the events of a consumer, which nothing awaits yet. */
  consumerOf(input: EventInput, holder: Component): string;
  /** An argument of the maker's call. It `isNeeded` if nothing could stand in for it. */
  argumentOf?(index: number, isNeeded: boolean): string;
  /** The variable of a maker's recipe. */
  recipeOf(input: MakerInput): string;
}

/** The code that adds a step, and the statements that declare its `Lazy` functions and its makers. */
export interface StepCode {
  readonly before: readonly string[];
  readonly code: string;
}

/** Writes the code that makes one component. */
export class Producers {
  readonly #file: WiringFile;
  readonly #parameters: Parameters;
  readonly #routes: Routes;
  /** The code of `SIGNS`, once a product has needed it. It is empty if there are none. */
  #signs: string | undefined;

  constructor(file: WiringFile, parameters: Parameters, routes: Routes) {
    this.#file = file;
    this.#parameters = parameters;
    this.#routes = routes;
  }

  /** What the products need at the top of the file. */
  declarations(): string[] {
    return this.#signs ? ["/** What a factory must not return unawares. */", `const SIGNS = ${this.#signs};`] : [];
  }

  /** The call of the constructor, the factory or the builder. `deferrals` are the variables of some parameters. */
  expressionOf(component: Component, context: Context, deferrals?: ReadonlyMap<number, string>): string {
    const producer = component.producer!;
    const { class: target, method, parameters, isBuilder, isFunction } = producer;
    const name = this.#file.valueOf(target, { component });
    const args = component.inputs.map((input, index) =>
      deferrals?.has(index) ? `${deferrals.get(index)}.value` : this.#argumentOf(input, component, index, context),
    );
    const ungrouped = args.filter((_, index) => parameters[index].setter === undefined);
    const own = groupArguments(producer, ungrouped).map((arg) =>
      typeof arg === "string" ? arg : this.#optionsOf(arg),
    );
    if (method === undefined) {
      const instance = call(`new ${name}${this.#file.typeArgumentsOf(target, component.type)}`, own);
      if (!this.#mayWrap(component)) return instance;
      return call(this.#file.helper("instance"), [quote(component.name), name, instance]);
    }
    const made = call(isFunction ? name : member(name, method), own);
    if (!isBuilder) return made;
    const settings = parameters.flatMap(({ setter }, index) =>
      setter === undefined ? [] : array([quote(setter), args[index]]),
    );
    return `${settings.length ? call(this.#file.helper("withSetters"), [made, ...settings]) : made}.build()`;
  }

  /** What is checked of the result of a factory or a builder. */
  expectationOf(component: Component): string {
    const isBorrowed = component.producer!.borrowed && "true";
    return object({ signs: this.signs(), routed: this.#routedTo(component), isBorrowed });
  }

  /** The variable for what a factory must not return unawares, if there is any such thing. */
  signs(): string | undefined {
    this.#signs ??= this.#writeSigns();
    return this.#signs ? "SIGNS" : undefined;
  }

  /** The code that adds a slot to a wiring that has no lifetimes. */
  plainSlotOf(component: Component, context: Context): string {
    const { async: isAsync, method } = component.producer!;
    return call(isAsync ? "slots.addAsync" : "slots.add", [
      quote(component.name),
      array([...new Set(needsOf(component))].map(context.variableOf)),
      arrow([], this.expressionOf(component, context)),
      ...(method === undefined ? [] : [this.expectationOf(component)]),
    ]);
  }

  /** The step of a component in a wiring that has lifetimes. */
  stepOf(component: Component, context: Context, isLazy: boolean): StepCode {
    const { async: isAsync, method, parameters, borrowed } = component.producer!;
    const deferrals = new Map<number, string>();
    const before = component.inputs.flatMap((input, index) => {
      const declaration = this.#deferralOf(input, component, index, context);
      if (!declaration) return [];
      deferrals.set(index, context.newName(`${component.name} ${parameters[index].descriptor.key}`));
      return `const ${deferrals.get(index)}${declaration};`;
    });
    const traits = object({
      isLazy: isLazy && "true",
      isProduct: method !== undefined && "true",
      isBorrowed: borrowed && "true",
      routed: method !== undefined && this.#routedTo(component),
    });
    const code = call(`${context.group}.${isAsync ? "addAsync" : "add"}`, [
      quote(component.name),
      array([...[...new Set(needsOf(component))].map(context.variableOf), ...deferrals.values()]),
      arrow(["self"], this.expressionOf(component, context, deferrals)),
      ...(traits === "{}" ? [] : [traits]),
    ]);
    return { before, code };
  }

  #optionsOf(members: Record<string, string>): string {
    const fields = Object.entries(members).map(([name, code]) => (code === name ? name : `${keyOf(name)}: ${code}`));
    return call(this.#file.helper("members"), [braces(fields)]);
  }

  /** What follows the name in the declaration of a `Lazy`, or of a singleton's maker. */
  #deferralOf(input: Input, holder: Component, index: number, context: Context): string | undefined {
    const file = this.#file;
    if (input.kind === "maker" && context.group === "slots")
      return ` = ${call(file.helper("maker"), ["slots", context.recipeOf(input)])}`;
    if (input.kind !== "lazy") return undefined;
    // It may close a cycle, in which the compiler could infer no type.
    const type = `${file.helper("Deferral")}<() => ${file.typeOf(holder.producer!.parameters[index].type.args[0])}>`;
    const code = call(`${context.group}.${input.isAsync ? "lazyAsync" : "lazy"}`, [
      `() => ${array(componentsIn(input.target).map(context.variableOf))}`,
      `() => ${this.#argumentOf(input.target, holder, index, context)}`,
    ]);
    return `: ${type} = ${code}`;
  }

  /** A plain function may return an object of some other class, and so hide what that class takes and observes. */
  #mayWrap({ producer }: Component): boolean {
    if (!producer!.isUndescribed || this.#file.classes.exportOf(producer!.class)?.specifier.startsWith("node:"))
      return false;
    return isWrittenAsFunction(producer!.class);
  }

  #argumentOf(input: Input, holder: Component, index: number, context: Context): string {
    if (input.kind !== "argument" && holder.producer!.parameters[index].descriptor.role === "param")
      return this.#parameters.argumentFor(holder, index, input);
    const instanceOf = (component: Component): string => {
      // The plan may know more of a product than its factory's return type says.
      const isMore = component.producer?.method !== undefined && withoutResults(component.type).id === "&";
      if (component.position > 0) return context.instanceOf(component) + (isMore ? " as never" : "");
      const place = placeOf(holder, holder.producer!.parameters[index]);
      const remedy = "Inject what it gets from the System: the component, a collection, a Lazy, a Maker or an Event.";
      return this.#file.refuse("it is given the System, and a wired app has none", remedy, place);
    };
    switch (input.kind) {
      case "component":
        return instanceOf(input);
      case "collection": {
        const members = input.members.map(instanceOf);
        const kind = collectionOf(input.type);
        if (kind === "Set") return call("new Set", [array(members)]);
        if (kind !== "Map") return array(members);
        return call(`new Map<string, ${this.#file.typeOf(input.type.args[1])}>`, [
          array(keysOf(input.members).map((key, at) => array([quote(key), members[at]]))),
        ]);
      }
      case "value":
        // A name, or what stands for an absent component.
        return typeof input.value === "string" ? quote(input.value) : String(input.value);
      case "event": {
        const fire = context.consumerOf(input, holder);
        return input.isAsync ? call(this.#file.helper("awaiting"), [fire]) : fire;
      }
      case "argument": {
        const fallback = this.#parameters.fallbackOf(holder, index, input);
        const given = context.argumentOf!(input.index, !fallback);
        const code = fallback && this.#argumentOf(fallback, holder, index, context);
        if (!code) return given;
        if (!input.takesNull) return `${given} ?? ${code.includes(" ") ? `(${code})` : code}`;
        return code === "undefined" ? given : `${given} !== undefined ? ${given} : ${code}`;
      }
      case "maker":
        return `call.maker(${context.recipeOf(input)})`;
    }
    throw new Error(`A plan without issues has an input of the kind "${input.kind}"`);
  }

  /** The observing classes for which the wiring has routes to the product, if there are any. */
  #routedTo(product: Component): string | undefined {
    const { listeners, models } = this.#routes;
    if (product.status !== "made")
      return this.#classList(listeners.flatMap(({ component, only }) => (component === product && only) || []));
    const isRouted = ({ observed, type }: ClassModel): boolean =>
      observed.length > 0 && isForeseen(observed, product) && matches(type, withoutResults(product.type), true);
    return this.#classList([...models].flatMap(([target, model]) => (isRouted(model) ? [target] : [])));
  }

  #classList(classes: readonly Class[]): string | undefined {
    return classes.length ? array(classes.map((target) => this.#file.valueOf(target, {}))) : undefined;
  }

  #writeSigns(): string {
    const models = [...this.#routes.models];
    const { hiddenObservers } = this.#file.classes;
    const observing = models
      .filter(([, { observed }]) => observed.length)
      .map(([target, { observed }]) =>
        array([this.#file.valueOf(target, {}), ...observed.map(([name]) => quote(name))]),
      );
    const signs = object({
      observing: observing.length > 0 && array(observing),
      methods: hiddenObservers.length > 0 && array(hiddenObservers.map((methods) => array(methods.map(quote)))),
      scoped: this.#classList(models.filter(([, { scoped }]) => scoped).map(([target]) => target)),
    });
    return signs === "{}" ? "" : `${signs} as const`;
  }
}
