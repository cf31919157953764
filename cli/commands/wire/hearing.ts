import { unmadeObserver } from "../../../runtime/plan/makers/faults.js";
import type { Component, EventInput, MakerInput, Plan } from "../../../runtime/plan/steps.js";
import type { Type } from "../../../runtime/types/type.js";
import { Events, labelOf } from "./events.js";
import type { WiringFile } from "./file.js";
import type { Context } from "./producers.js";
import { Routes } from "./routes.js";

/** Writes the consumers of one maker's calls that its scoped observers hear. */
export class Hearing {
  /** Their declarations, which go into the recipe. */
  readonly statements: string[] = [];
  readonly #file: WiringFile;
  readonly #newName: (wish: string) => string;
  readonly #routes: Routes | undefined;
  /** The variable of each scoped component that the maker makes: its slot, if it has one. */
  readonly #slots: ReadonlyMap<Component | undefined, string>;
  readonly #instanceOf: (component: Component) => string;
  /** By the key of the type. */
  readonly #consumers: Map<string, string | undefined> = new Map();

  /** `variables` are those of the maker's copies. */
  constructor(
    file: WiringFile,
    plan: Plan,
    { observers }: MakerInput,
    context: Pick<Context, "newName" | "instanceOf">,
    variables: ReadonlyMap<Component, string>,
  ) {
    this.#file = file;
    this.#newName = context.newName;
    this.#routes = observers.length ? new Routes(file, plan, observers) : undefined;
    this.#slots = new Map([...variables].map(([{ original }, variable]) => [original, variable]));
    this.#instanceOf = (component) =>
      (component.status === "scoped" && this.#slots.get(component)) || context.instanceOf(component);
  }

  /** There is none if only singletons hear it, since the app's own consumer will do. */
  consumerOf({ type }: EventInput): string | undefined {
    if (!this.#consumers.has(type.key))
      this.#consumers.set(type.key, this.#routes && this.#declare(type, this.#routes));
    return this.#consumers.get(type.key);
  }

  #declare(type: Type, routes: Routes): string | undefined {
    const file = this.#file;
    const calls = routes.scopedCallsOf(type);
    if (!calls.length) return undefined;
    for (const { component, method } of calls)
      if (!this.#slots.has(component)) file.refuseWith(unmadeObserver(component, method, type));
    const name = this.#newName(`fire ${labelOf(type)}`);
    const code = new Events(file, routes, this.#instanceOf).sender(type, "heardIn", ["call", "app"]);
    this.statements.push(`const ${name}: ${file.helper("Fire")} = ${code};`);
    return name;
  }
}
