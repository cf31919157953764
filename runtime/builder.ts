import {
  asProperties,
  readSettings,
  type Assignment,
  type Definition,
  type Offer,
  type Properties,
  type Setting,
} from "./config/settings.js";
import { TransformerMissingError, invalidArgument } from "./errors.js";
import type { SystemOptions } from "./options.js";
import { tryModelOf } from "./plan/catalog.js";
import { PlanMemo } from "./plan/memo.js";
import { inspectValue, nameOfValue } from "./types/class-model.js";
import { popToken, readToken } from "./types/tokens.js";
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
  /** @internal */
  protected options?: SystemOptions;
  /** @internal */
  protected latest?: Definition;

  /** Sets a `@Param`, as text to convert or as a ready value. */
  param(key: string, value: unknown): this {
    return this.#set(key, { kind: "param", value });
  }

  /** As `param`, but ignored if the class has no such parameter. */
  optional(key: string, value: unknown): this;
  /** As `comp(object)`, but ignored if no parameter takes it. */
  optional<T extends object>(object: T): this;
  optional(first: unknown, second?: unknown): this {
    if (typeof first !== "string") return this.#offer(first, second, "ignore");
    return this.#set(first, { kind: "param", value: second, ifUnused: "ignore" });
  }

  /** Sets a `@Component` to the component of that name, or to an object. */
  comp(key: string, nameOrObject: string | object): this;
  /** Gives the object to the `@Component` parameters of its type. */
  comp<T extends object>(object: T): this;
  comp(first: unknown, second?: unknown): this {
    if (typeof first !== "string") return this.#offer(first, second);
    return this.#set(first, { kind: "comp", value: typeof second === "string" ? second.replace(/^@?/, "@") : second });
  }

  /** Logs a key that no parameter takes, rather than fail. */
  warnOnUnusedProperties(): this {
    this.options = { ...this.options, warnOnUnusedProperties: true };
    return this;
  }

  /** @internal */
  protected define(target: Class, name?: string): this {
    if (typeof target !== "function") throw invalidArgument(`A definition cannot be of ${target}`, "Pass a class.");
    const className = tryModelOf(target)?.name ?? target.name;
    this.latest = {
      kind: "definition",
      key: name ?? className,
      value: `new://${className}`,
      class: target,
      named: name !== undefined,
    };
    this.settings.push(this.latest);
    return this;
  }

  #offer(value: unknown, token: unknown, ifUnused?: "ignore"): this {
    const stated = readToken(token);
    const { type } = inspectValue(value, stated);
    return this.#set(nameOfValue(value), { kind: "offer", value, type, stated, ifUnused });
  }

  #set(key: string, setting: Omit<Assignment, "key" | "owner"> | Omit<Offer, "key" | "owner">): this {
    const owner = this.latest;
    if (!owner) throw invalidArgument(`"${key}" belongs to no definition`, "Call definition(Class) first.");
    if (setting.value !== undefined) this.settings.push({ key: `${owner.key}.${key}`, owner, ...setting });
    return this;
  }
}

/** Declares a System in code. `System.builder()` makes one. */
export class SystemBuilder<S extends Loadable> extends DefinitionBuilder {
  readonly #systemClass: SystemClass<S>;
  readonly #isStrict: boolean | undefined;
  readonly #added: unknown[][] = [];
  /** There is none until it has been built once, since most builders are built no more than that. */
  #memo: PlanMemo | undefined;

  /** @internal With `isStrict`, its own load is strict, though the System is not. */
  constructor(systemClass: SystemClass<S>, options?: SystemOptions, isStrict?: boolean) {
    super();
    this.#isStrict = isStrict;
    this.#systemClass = systemClass;
    this.options = options;
  }

  /** Adds properties. Later ones win, and `param` wins over all. */
  properties(properties: Properties): this {
    this.settings = this.settings.concat(readSettings(properties));
    return this;
  }

  /** Adds a ready object, before all that is declared. With a name, the declaration of that name is not built. */
  add<T>(value: T): this;
  add<T>(name: string, value: T): this;
  add(...args: unknown[]): this {
    this.#added.push(args);
    return this;
  }

  /** No declared or auto-created component that is a `T` is built. Whatever asks for one gets the double. */
  replace<T>(double: T): this;
  /** The double takes the place of that declaration: in the order, under its wrappers, and with its lifetime. */
  replace<T>(name: string, double: T): this;
  replace(...args: unknown[]): this {
    const token = popToken(args);
    const [name, value] = args.length > 1 ? args : [];
    if (args.length < 2) {
      if (!token) throw new TransformerMissingError("A call of replace<T>()");
      // It goes first, so that it is the first of its type.
      this.#added.unshift([args[0], { ...token, replaces: true }]);
    } else if (typeof name === "string" && value != null) {
      this.settings.push({ kind: "double", key: name, value, stated: readToken(token) });
    } else {
      throw invalidArgument("replace() was given no name or no double", "Call replace(name, double).");
    }
    return this;
  }

  /** Declares a component, which the calls of `param`, `optional` and `comp` that follow configure. */
  definition(target: Class, name?: string): this {
    return this.define(target, name);
  }

  /** The latest definition is checked with the load, and built on first need. */
  lazy(): this {
    const eager = this.latest;
    if (!eager) throw invalidArgument("lazy() belongs to no definition", "Call definition(Class) first.");
    Object.assign(eager, { value: eager.value.replace("new:", "lazy:") });
    this.#memo = undefined;
    return this;
  }

  build(): S {
    const system = this.#start();
    system.load(this.#properties());
    return system;
  }

  async buildAsync(): Promise<S> {
    const system = this.#start();
    await system.loadAsync(this.#properties());
    return system;
  }

  #properties(): Properties {
    const properties = Object.assign(asProperties(this.settings), { memo: this.#memo, isStrict: this.#isStrict });
    this.#memo ??= new PlanMemo();
    return properties;
  }

  #start(): S {
    const system = new this.#systemClass(undefined, this.options);
    for (const args of this.#added) system.add(...(args as [unknown]));
    return system;
  }
}
