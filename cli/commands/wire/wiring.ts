import { asyncLoadObservers } from "../../../runtime/container/load-observers.js";
import { consumersOf } from "../../../runtime/plan/makers/reach.js";
import type { FiledPlan } from "../../../runtime/plan/planner.js";
import { byPosition, needsOf, type Component } from "../../../runtime/plan/steps.js";
import { FORMAT } from "../../../runtime/wired/format.js";
import { makersAmong } from "../../components.js";
import type { Inspection } from "../../inspection.js";
import { Events } from "./events.js";
import type { WiringFile } from "./file.js";
import { Makers } from "./makers.js";
import { wishFor } from "./names.js";
import { Parameters } from "./parameters.js";
import { Producers, type Context } from "./producers.js";
import { Routes } from "./routes.js";
import { array, arrow, block, braces, call, keyOf, paragraphs, quote } from "./syntax.js";

/** The first line of every wiring, by which one is told from a file that must not be overwritten. */
export const HEADER = '// Written by "pixie wire". To change it, change the sources or the classes, and wire again.';

/**
 * Writes a plan as a module. Where the order of building is fixed, that is a list of `new` calls. Where it depends on
 * promises or on who asks, each component has a slot.
 */
export class Wiring {
  readonly #file: WiringFile;
  readonly #plan: FiledPlan;
  readonly #isStrict: boolean;
  readonly #isAsync: boolean;
  readonly #hasLifetimes: boolean;
  readonly #hasSlots: boolean;
  /** Each after all that it needs. */
  readonly #singletons: readonly Component[];
  readonly #variables: Map<Component, string>;
  readonly #parameters: Parameters;
  readonly #producers: Producers;
  readonly #events: Events;
  readonly #makers: Makers;
  readonly #context: Context;

  constructor(file: WiringFile, inspection: Inspection, forcesAsync: boolean) {
    const plan = (this.#plan = inspection.plan);
    this.#file = file;
    this.#isStrict = !!inspection.options.strict;
    this.#isAsync = forcesAsync || plan.steps.some(({ producer }) => producer!.async);
    // The events of a lazy component wait for it, even if the build needs it at once.
    const holdsEvents = plan.steps.some((step) => step.status === "lazy" && consumersOf(step).length > 0);
    this.#hasLifetimes = !!plan.lifetimes || plan.deferred.length > 0 || holdsEvents;
    this.#hasSlots = this.#isAsync || this.#hasLifetimes;
    this.#singletons = [...plan.steps, ...plan.deferred];
    this.#variables = new Map(
      this.#singletons.map((component) => [component, file.names.forVariable(wishFor(component))]),
    );

    const routes = new Routes(file, plan);
    // The System has no variable. Whatever is given it is refused.
    const variableOf = (component: Component): string => this.#variables.get(component) ?? "undefined";
    const instanceOf = (component: Component): string => variableOf(component) + (this.#hasSlots ? ".value" : "");
    this.#parameters = new Parameters(file, inspection);
    this.#producers = new Producers(file, this.#parameters, routes);
    this.#events = new Events(file, routes, instanceOf);
    this.#makers = new Makers(file, this.#producers, this.#parameters, plan);
    this.#context = {
      group: "slots",
      newName: (wish) => file.names.forVariable(wish),
      variableOf,
      instanceOf,
      consumerOf: ({ type, isAsync }, holder) => {
        const consumer = isAsync ? this.#events.awaitableOf(type) : this.#events.consumerOf(type);
        return holder.status === "lazy" ? `self.holding(${consumer})` : consumer;
      },
      recipeOf: (input) => this.#makers.recipeOf(input),
    };
  }

  /** The text of the file. It is of no use if the file has refusals after this. */
  write(): string {
    const file = this.#file;
    const parameters = this.#parameters;
    const run = this.#run();
    parameters.checkChoices();
    if (this.#isStrict && !this.#isAsync) {
      for (const error of asyncLoadObservers(this.#plan.steps, "Wire with --async.")) file.refuseWith(error);
    }
    const body = block([...(parameters.isEmpty ? [] : [parameters.check()]), `return ${run};`]);
    const signature = `wire(${parameters.signature()}, options?: ${file.helper("Options")})`;
    const names = this.#hasSlots ? [] : [`const NAMES = ${array(this.#singletons.map(({ name }) => quote(name)))};`];
    const lines = paragraphs(
      [HEADER],
      file.importLines(),
      [this.#formatCheck()],
      parameters.isEmpty ? [] : [parameters.declaration()],
      names,
      this.#producers.declarations(),
      [`export ${this.#isAsync ? "async " : ""}function ${signature} ${body}`],
    );
    return `${lines.join("\n")}\n`;
  }

  /** It calls no helper, since older ones would not have it. Those of format 1 lack even the number. */
  #formatCheck(): string {
    const message = `This wiring has format ${FORMAT}, which the installed pixie-ts is too old for. Upgrade it.`;
    const error = call("Object.assign", [`new Error(${quote(message)})`, '{ code: "UNSUPPORTED_FORMAT" }']);
    return `if (!(${this.#file.helper("FORMAT")} >= ${FORMAT})) ${block([`throw ${error};`])}`;
  }

  /** The call that builds the app. */
  #run(): string {
    if (this.#hasLifetimes) return this.#withLifetimes();
    return this.#isAsync ? this.#withSlots() : this.#straight();
  }

  #straight(): string {
    const statements = this.#singletons.map((component, index) => {
      let code = this.#producers.expressionOf(component, this.#context);
      if (component.producer!.method !== undefined) {
        const expectation = this.#producers.expectationOf(component);
        code = call(this.#file.helper("product"), [
          "app",
          quote(component.name),
          code,
          ...(expectation === "{}" ? [] : [expectation]),
        ]);
      }
      return `const ${this.#context.variableOf(component)} = (built[${index}] = ${code});`;
    });
    const body = paragraphs(this.#preamble(), statements, [`return ${this.#components()};`]);
    return call(this.#file.helper("build"), ["NAMES", "options", arrow(["built", "app"], block(body))]);
  }

  #withSlots(): string {
    const context = this.#context;
    const statements = this.#singletons.map(
      (component) => `const ${context.variableOf(component)} = ${this.#producers.plainSlotOf(component, context)};`,
    );
    const body = paragraphs(this.#preamble(), statements, [`return () => (${this.#components()});`]);
    return call(this.#file.helper("buildSlots"), ["options", arrow(["slots", "app"], block(body))]);
  }

  #withLifetimes(): string {
    const deferred = new Set(this.#plan.deferred);
    const producers = this.#producers;
    const statements = this.#singletons.flatMap((component) => {
      const variable = this.#context.variableOf(component);
      const { before, code } = producers.stepOf(component, this.#context, deferred.has(component));
      return [...before, `const ${variable} = ${code};`];
    });
    const recipes = this.#makers.declarations(this.#context);
    const signs = this.#hasProducts() && producers.signs();
    const preamble = [...(signs ? [`slots.signs = ${signs};`] : []), ...this.#preamble()];
    const body = paragraphs(preamble, ...recipes, statements, [`return () => (${this.#components()});`]);
    const helper = this.#file.helper(this.#isAsync ? "buildLifetimesAsync" : "buildLifetimes");
    return call(helper, ["options", arrow(["slots", "app"], block(body))]);
  }

  /** It comes first in the file, and is written last, when all the consumers and values have been asked for. */
  #preamble(): string[] {
    const mayBorrow = !this.#parameters.isEmpty && this.#hasProducts();
    return [
      ...(mayBorrow ? [`${this.#hasLifetimes ? "slots" : "app"}.borrowed = Object.values(values);`] : []),
      ...this.#events.announcements(this.#declared(), this.#isStrict),
      ...this.#events.statements,
    ];
  }

  #hasProducts(): boolean {
    const copies = makersAmong(this.#singletons).flatMap(({ made }) => made);
    return [...this.#singletons, ...copies].some(({ producer }) => producer!.method !== undefined);
  }

  #declared(): Component[] {
    return [...this.#singletons].sort(byPosition);
  }

  /** The object of the named components. A lazy one is a getter, of a promise if building it may have to wait. */
  #components(): string {
    const deferred = new Set(this.#plan.deferred);
    const waiting = new Set<Component>();
    for (const component of deferred)
      if (component.producer!.async || needsOf(component).some((need) => waiting.has(need))) waiting.add(component);
    const fields = this.#declared()
      .filter(({ named }) => named)
      .map((component) => {
        const key = keyOf(component.name);
        const instance = this.#context.instanceOf(component);
        if (component.name === "then" && this.#isAsync)
          this.#file.refuse("the promise of wire() would look for a method of this name", "Rename it.", { component });
        if (!deferred.has(component)) return key === instance ? key : `${key}: ${instance}`;
        const get = `slots.${waiting.has(component) ? "getAsync" : "get"}(${this.#context.variableOf(component)})`;
        return `get ${key}() ${block([`return ${get};`])}`;
      });
    return braces(fields);
  }
}
