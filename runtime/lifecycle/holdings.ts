import { SettingTable } from "../config/table.js";
import { Registry } from "../plan/registry.js";
import type { Component } from "../plan/steps.js";
import type { Observed } from "../types/class-model.js";
import { NONE, type Type } from "../types/type.js";

export const enum State {
  Empty,
  Building,
  Built,
}

/** What a consumer knows of the component that it was given to. The slot itself would keep a closed System alive. */
export interface Sender {
  /** The holdings of the component's load, until that has succeeded. */
  load: Holdings | undefined;
}

/** The place of one component's instance. */
export class Slot {
  state: State = State.Empty;
  value: unknown;
  /** While an asynchronous producer is at work: settles as it does. */
  pending: Promise<void> | undefined;
  /** What the instance turned out to be. A factory's result may be more than its return type says. */
  type: Type;
  observed: readonly Observed[] = NONE;
  /** Whether the System disposes the instance. It does not if that is the caller's, or another slot's. */
  isOwned: boolean = false;
  #sender: Sender | undefined;

  constructor(
    readonly component: Component,
    public holdings: Holdings,
  ) {
    this.type = component.type;
  }

  sender(): Sender {
    return (this.#sender ??= { load: this.holdings.below && this.holdings });
  }

  moveTo(holdings: Holdings): void {
    this.holdings = holdings;
    if (this.#sender) this.#sender.load = holdings.below && holdings;
  }
}

/**
 * Components and their slots. A System has one such set, and each load under way has its own, which lies on that of
 * the System or of an outer load, and is handed down only if the load succeeds.
 */
export class Holdings {
  /** Those that can be found, in the order added or declared. */
  readonly components: Component[] = [];
  /** In the order that they were finished or added. */
  readonly built: Slot[] = [];
  readonly shared: SettingTable;
  /** By position, from `#firstPosition` on. */
  readonly #slots: Slot[] = [];
  readonly #firstPosition: number;
  #registry: Registry | undefined;
  /** The values of the first `#counted` built slots. */
  readonly #values: Set<unknown> = new Set();
  #counted: number = 0;

  constructor(
    readonly below?: Holdings,
    firstPosition: number = 0,
  ) {
    this.#firstPosition = firstPosition;
    this.shared = new SettingTable(below?.shared);
  }

  /** Brought up to date when it is asked for: that of a load is seldom needed. */
  get registry(): Registry {
    const below = this.below?.registry;
    const registry = (this.#registry ??= new Registry(below, this.shared));
    while (registry.own.length < this.components.length) registry.add(this.components[registry.own.length]);
    return registry;
  }

  slotOf(component: Component): Slot {
    const index = component.position - this.#firstPosition;
    return (index >= 0 && this.#slots[index]) || this.below!.slotOf(component);
  }

  /** Makes an empty slot for a component, and lets it be found. */
  add(component: Component): Slot {
    this.components.push(component);
    return this.#keep(new Slot(component, this));
  }

  share({ own }: SettingTable): void {
    for (const [key, setting] of own) this.shared.set(key, setting);
  }

  /** Whether the value is the instance of some component, here or below. */
  holds(value: unknown): boolean {
    while (this.#counted < this.built.length) this.#values.add(this.built[this.#counted++].value);
    return this.#values.has(value) || !!this.below?.holds(value);
  }

  /** Takes over all that a load holds. A System finds a component by the type that its instance turned out to have. */
  absorb(load: Holdings): void {
    const { components } = this;
    // Something that came after the load was planned, and before it ended, has overtaken it.
    const isOvertaken = load.components[0]?.position < (components.at(-1)?.position ?? 0);
    for (const component of load.components) {
      const { type } = this.#keep(load.slotOf(component));
      components.push(this.below || type === component.type ? component : { ...component, type });
    }
    for (const slot of load.built) this.built.push(slot);
    this.share(load.shared);
    if (isOvertaken) {
      components.sort((a, b) => a.position - b.position);
      this.#registry = undefined;
    }
  }

  #keep(slot: Slot): Slot {
    slot.moveTo(this);
    return (this.#slots[slot.component.position - this.#firstPosition] = slot);
  }
}
