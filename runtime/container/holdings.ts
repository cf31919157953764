import { SettingTable } from "../config/table.js";
import { Slot, type Owner } from "../engine/slot.js";
import { Inventory } from "../lifecycle/ownership.js";
import { Registry, isOvertaken } from "../plan/registry.js";
import { byPosition, type Component } from "../plan/steps.js";
import type { Observed } from "../types/class-model.js";
import { matches } from "../types/matching.js";
import { NONE, type Type } from "../types/type.js";

/** What a consumer knows of the component that it was given to. The slot itself would keep a closed System alive. */
export interface Sender {
  /** The holdings of the component's load, until that has succeeded. */
  load: Holdings | undefined;
}

/** The slot of one of a System's own components. */
export class Singleton extends Slot {
  declare readonly component: Component;
  /** What the instance turned out to be. A factory's result may be more than its return type says. */
  type: Type;
  observed: readonly Observed[];
  /** It observes, and `ComponentAdded` has been fired for it. */
  isAdmitted: boolean = false;
  #sender: Sender | undefined;

  constructor(
    owner: Owner,
    component: Component,
    public holdings: Holdings,
  ) {
    const { producer } = component;
    super(owner, component, !!producer?.async, producer?.method !== undefined, !!producer?.borrowed);
    this.type = component.type;
    this.observed = producer?.observed ?? NONE;
  }

  sender(): Sender {
    return (this.#sender ??= { load: this.holdings.below && this.holdings });
  }

  moveTo(holdings: Holdings): void {
    this.holdings = holdings;
    if (this.#sender) this.#sender.load = holdings.below && holdings;
  }
}

/** The component with the type that its instance turned out to have, if a factory made more than it said. */
function refined({ type }: Singleton, component: Component): Component {
  const isMore = component.producer && type !== component.type && !matches(component.type, type);
  return isMore ? { ...component, type } : component;
}

/**
 * Components and their slots. A System has one such set, and each load under way has its own, which lies on that of
 * the System or of an outer load, and is handed down only if the load succeeds.
 */
export class Holdings extends Inventory<Singleton> {
  declare readonly below?: Holdings;
  /** Those that can be found, in the order added or declared. */
  readonly components: Component[] = [];
  /** Those that are built on first need, each after all that it needs. */
  readonly deferred: Singleton[] = [];
  /** Of a load: those that it builds, in order. */
  steps: readonly Singleton[] = NONE;
  readonly shared: SettingTable;
  /** By position, from `#firstPosition` on. It has holes. */
  readonly slots: Singleton[] = [];
  readonly #firstPosition: number;
  #registry: Registry | undefined;
  /** How many of `components` the registry has so far. */
  #filed: number = 0;

  constructor(below?: Holdings, firstPosition: number = 0) {
    super(below);
    this.#firstPosition = firstPosition;
    this.shared = new SettingTable(below?.shared);
  }

  /** Brought up to date when it is asked for: that of a load is seldom needed. */
  get registry(): Registry {
    const below = this.below?.registry;
    const registry = (this.#registry ??= new Registry(below, this.shared));
    while (this.#filed < this.components.length) registry.add(this.components[this.#filed++]);
    return registry;
  }

  slotOf(component: Component): Singleton {
    const index = (component.double ?? component).position - this.#firstPosition;
    return (index >= 0 && this.slots[index]) || this.below!.slotOf(component);
  }

  /** Lets a component be found, and returns its slot: a new one, unless a double stands for it. */
  add(component: Component, owner: Owner): Singleton {
    if (component.status !== "given") this.components.push(component);
    return component.double ? this.slotOf(component) : this.#keep(new Singleton(owner, component, this));
  }

  share(table: SettingTable): void {
    for (const [key, setting] of table.spellings()) this.shared.set(key, setting);
  }

  /** Takes over what a load holds. `planned` is the registry of its plan. */
  absorb(load: Holdings, planned?: Registry): void {
    this.#take(load, load.slots, load.components, planned);
    this.share(load.shared);
    this.refused.push(...load.refused);
  }

  /** Takes over some slots of a load that has failed. Those that it declared can no longer be found. */
  rescue(load: Holdings, slots: readonly Singleton[]): void {
    const kept = new Set(slots);
    const found = load.components.filter((component) => !component.declaration && kept.has(load.slotOf(component)));
    this.#take(load, slots, found);
  }

  /** Every slot, dependents first. Those that are not built come first, since they may yet be. */
  slotsBackwards(): Singleton[] {
    const slots = new Set([...this.built, ...this.deferred, ...this.steps, ...this.slots.filter(Boolean)]);
    return [...slots].filter((slot) => slot.holdings === this).reverse();
  }

  /** The System finds a component by the type that its instance turned out to have. */
  #take(load: Holdings, slots: readonly Singleton[], found: readonly Component[], planned?: Registry): void {
    this.#register(this.below ? found : found.map((component) => refined(load.slotOf(component), component)), planned);
    slots.forEach((slot) => this.#keep(slot));
    if (load.borrowed.length) this.borrowed = this.borrowed.concat(load.borrowed);
    load.built.forEach((slot) => slot.holdings === this && this.built.push(slot));
    load.deferred.forEach((slot) => slot.holdings === this && this.deferred.push(slot));
  }

  #register(arrivals: readonly Component[], planned: Registry | undefined): void {
    const { components } = this;
    const count = components.length;
    const isInOrder = !isOvertaken(arrivals, components);
    // A plan has filed its components already. Using that only where it doubles their number keeps the layers few.
    const isFiled = arrivals.length > count && arrivals.every((component, index) => component === planned?.own[index]);
    if (isFiled && isInOrder) {
      this.#registry = new Registry(new Registry(this.registry, this.shared, planned), this.shared);
      this.#filed += arrivals.length;
    }
    arrivals.forEach((component) => components.push(component));
    if (isInOrder) return;
    components.sort(byPosition);
    this.#registry = undefined;
    this.#filed = 0;
  }

  #keep(slot: Singleton): Singleton {
    slot.moveTo(this);
    return (this.slots[slot.component.position - this.#firstPosition] = slot);
  }
}
