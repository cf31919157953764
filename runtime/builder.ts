import {
  asProperties,
  readSettings,
  type Assignment,
  type Definition,
  type Offer,
  type Properties,
  type Setting,
} from "./config/settings.js";
import { invalidArgument } from "./errors.js";
import type { SystemOptions } from "./options.js";
import { tryModelOf } from "./plan/catalog.js";
import { inspectValue, nameOfValue } from "./types/class-model.js";
import { readToken } from "./types/tokens.js";
import type { Class } from "./types/type.js";

/** What a builder needs of a System. */
export interface Loadable {
  add(value: unknown): void;
  load(properties: Properties): void;
  loadAsync(properties: Properties): Promise<void>;
}

/** `System`, or a subclass that keeps its constructor's parameters. */
export type SystemClass<S> = new (properties?: Properties, options?: SystemOptions) => S;

/** The part of both builders that configures the latest definition. */
export abstract class DefinitionBuilder {
  /** @internal */
  protected settings: Setting[] = [];
  #definition?: Definition;

  /** Sets a `@Param`, as text to convert or as a ready value. */
  param(key: string, value: unknown): this {
    return this.#set(key, { kind: "param", value });
  }

  /** As `param`, but ignored if the class has no such parameter. */
  optional(key: string, value: unknown): this {
    return this.#set(key, { kind: "param", value, ifUnused: "ignore" });
  }

  /** Sets a `@Component` to the component of that name, or to an object. */
  comp(key: string, nameOrObject: string | object): this;
  /** Gives the object to the `@Component` parameters of its type. */
  comp<T extends object>(object: T): this;
  comp(first: unknown, second?: unknown): this {
    if (typeof first === "string")
      return this.#set(first, {
        kind: "comp",
        value: typeof second === "string" ? second.replace(/^@?/, "@") : second,
      });
    const { type } = inspectValue(first, readToken(second));
    return this.#set(nameOfValue(first), { kind: "offer", value: first, type });
  }

  /** @internal */
  protected define(target: Class, name?: string): this {
    if (typeof target !== "function") throw invalidArgument(`A definition cannot be of ${target}`, "Pass a class.");
    const className = tryModelOf(target)?.name ?? target.name;
    this.#definition = {
      kind: "definition",
      key: name ?? className,
      value: `new://${className}`,
      class: target,
      named: name !== undefined,
    };
    this.settings.push(this.#definition);
    return this;
  }

  #set(key: string, setting: Omit<Assignment, "key" | "owner"> | Omit<Offer, "key" | "owner">): this {
    const owner = this.#definition;
    if (!owner) throw invalidArgument(`"${key}" belongs to no definition`, "Call definition(Class) first.");
    if (setting.value !== undefined) this.settings.push({ key: `${owner.key}.${key}`, owner, ...setting });
    return this;
  }
}

/** Declares a System in code. `System.builder()` makes one. */
export class SystemBuilder<S extends Loadable> extends DefinitionBuilder {
  readonly #systemClass: SystemClass<S>;
  readonly #added: unknown[][] = [];
  #options?: SystemOptions;

  /** @internal */
  constructor(systemClass: SystemClass<S>, options?: SystemOptions) {
    super();
    this.#systemClass = systemClass;
    this.#options = options;
  }

  /** Adds properties. Later ones win, and `param` wins over all. */
  properties(properties: Properties): this {
    this.settings = this.settings.concat(readSettings(properties));
    return this;
  }

  /** Adds a ready object. With a name, it replaces the declaration of that name. */
  add<T>(value: T): this;
  add<T>(name: string, value: T): this;
  add(...args: unknown[]): this {
    this.#added.push(args);
    return this;
  }

  warnOnUnusedProperties(): this {
    this.#options = { ...this.#options, warnOnUnusedProperties: true };
    return this;
  }

  /** Declares a component, which the calls of `param`, `optional` and `comp` that follow configure. */
  definition(target: Class, name?: string): this {
    return this.define(target, name);
  }

  build(): S {
    const system = this.#start();
    system.load(asProperties(this.settings));
    return system;
  }

  async buildAsync(): Promise<S> {
    const system = this.#start();
    await system.loadAsync(asProperties(this.settings));
    return system;
  }

  #start(): S {
    const system = new this.#systemClass(undefined, this.#options);
    for (const args of this.#added) system.add(...(args as [unknown]));
    return system;
  }
}
