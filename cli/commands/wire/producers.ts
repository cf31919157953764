import { collectionOf } from "../../../runtime/config/conversion.js";
import { keysOf } from "../../../runtime/plan/collections.js";
import { placeOf } from "../../../runtime/plan/draft.js";
import { behindLazy, makersOf } from "../../../runtime/plan/makers/reach.js";
import { componentsIn, needsOf, type Component, type Input, type MakerInput } from "../../../runtime/plan/steps.js";
import type { Class, Type } from "../../../runtime/types/type.js";
import type { WiringFile } from "./file.js";
import type { Parameters } from "./parameters.js";
import type { Routes } from "./routes.js";
import { array, arrow, call, member, object, quote } from "./syntax.js";

/** How the code at some place in the file refers to things: in the app itself, or in a call of a maker. */
export interface Context {
  /** The variable of a component: its slot if it has one, and else its instance. */
  variableOf(component: Component): string;
  instanceOf(component: Component): string;
  consumerOf(type: Type, holder: Component): string;
  makerOf(input: MakerInput): string;
  /** The variable of a maker's plan. */
  planOf(input: MakerInput): string;
}

/** The fields of the run-time `Traits` that depend on the place. */
export type OwnTraits = Readonly<Record<string, string | false | undefined>>;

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

  /** The call of the constructor, the factory or the builder. */
  expressionOf(component: Component, context: Context): string {
    const { class: target, method, parameters, isBuilder } = component.producer!;
    const name = this.#file.valueOf(target, { component });
    const args = component.inputs.map((input, index) => this.#argumentOf(input, component, index, context));
    if (method === undefined) {
      const instance = call(`new ${name}${this.#file.typeArgumentsOf(target, component.type)}`, args);
      if (!this.#mayWrap(component)) return instance;
      return call(this.#file.helper("instance"), [quote(component.name), name, instance]);
    }
    const made = call(
      member(name, method),
      args.filter((_, index) => parameters[index].setter === undefined),
    );
    if (!isBuilder) return made;
    const settings = parameters.flatMap(({ setter }, index) =>
      setter === undefined ? [] : array([quote(setter), args[index]]),
    );
    return `${settings.length ? call(this.#file.helper("withSetters"), [made, ...settings]) : made}.build()`;
  }

  /** What is checked of the result of a factory or a builder. */
  expectationOf(component: Component): string {
    const routed = this.#routes.listeners.flatMap(
      (listener) => (listener.component === component && listener.only) || [],
    );
    this.#signs ??= this.#writeSigns();
    return object({ signs: this.#signs && "SIGNS", routed: this.#classList(routed) });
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

  /** The code that defines a slot in `group`, and the type that its variable has to be declared with, if any. */
  slotOf(component: Component, group: string, context: Context, own: OwnTraits): { code: string; annotation: string } {
    const { async: isAsync, method } = component.producer!;
    const variables = (components: readonly Component[]): string =>
      array([...new Set(components)].map(context.variableOf));
    const lazies = component.inputs.filter(({ kind }) => kind === "lazy");
    const makers = makersOf(component);
    const traits = object({
      ...own,
      product: method !== undefined && this.expectationOf(component),
      defers: lazies.length > 0 && `() => ${variables(lazies.flatMap((input) => componentsIn(behindLazy(input))))}`,
      makers: makers.length > 0 && component.status !== "made" && array(makers.map(context.planOf)),
    });
    const code = call(`${group}.${isAsync ? "asyncSlot" : "slot"}`, [
      quote(component.name),
      variables(needsOf(component)),
      arrow(["self"], this.expressionOf(component, context)),
      ...(traits === "{}" ? [] : [traits]),
    ]);
    // A `Lazy` may close a cycle, in which the compiler could infer no type.
    return {
      code,
      annotation: lazies.length ? `: ${this.#file.helper("Slot")}<${this.#typeOf(component)}>` : "",
    };
  }

  /** A plain function may return an object of some other class, and so hide what that class takes and observes. */
  #mayWrap({ producer }: Component): boolean {
    if (!producer!.isUndescribed || this.#file.classes.exportOf(producer!.class)?.specifier.startsWith("node:"))
      return false;
    return !/^class\b|\[native code\]/.test(Function.prototype.toString.call(producer!.class));
  }

  #typeOf(component: Component): string {
    const { class: target, method, isBuilder } = component.producer!;
    if (method === undefined) return this.#file.instanceTypeOf(target, component.type);
    const returned = `ReturnType<(typeof ${this.#file.valueOf(target, { component })})[${quote(method)}]>`;
    return `NonNullable<Awaited<${isBuilder ? `ReturnType<${returned}["build"]>` : returned}>>`;
  }

  #argumentOf(input: Input, holder: Component, index: number, context: Context): string {
    if (input.kind !== "argument" && holder.producer!.parameters[index].descriptor.role === "param")
      return this.#parameters.argumentFor(holder, index, input);
    const instanceOf = (component: Component): string => {
      // The plan may know more of a product than its factory's return type says.
      const isMore = component.producer?.method !== undefined && component.type.id === "&";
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
      case "event":
        return context.consumerOf(input.type, holder);
      case "argument": {
        const given = `args[${input.index}]`;
        const fallback = this.#parameters.fallbackOf(holder, index, input);
        const code = fallback && this.#argumentOf(fallback, holder, index, context);
        if (!code) return given;
        if (!input.takesNull) return `${given} ?? ${code.includes(" ") ? `(${code})` : code}`;
        return code === "undefined" ? given : `${given} !== undefined ? ${given} : ${code}`;
      }
      case "maker":
        return context.makerOf(input);
      case "lazy":
        return call(this.#file.helper(input.isAsync ? "lazyAsync" : "lazy"), [
          "self",
          array(componentsIn(input.target).map(context.variableOf)),
          `() => ${this.#argumentOf(input.target, holder, index, context)}`,
        ]);
    }
    throw new Error(`A plan without issues has an input of the kind "${input.kind}"`);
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
