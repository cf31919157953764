import type { Doubts } from "../doubts.js";
import type { Deferral, Owner, Producers } from "../engine/slot.js";
import { State } from "../engine/slot.js";
import { InvalidConstructorError, ScopeMismatchError, failure, type Logger, type PixieError } from "../errors.js";
import { awaiting } from "../lifecycle/awaiting.js";
import { lazyObserver } from "../plan/advice.js";
import { needsOf, type Component, type Input, type LazyInput, type MakerInput } from "../plan/steps.js";
import { inspectValue, modelOf } from "../types/class-model.js";
import type { Activity } from "./activity.js";
import type { Announcer } from "./announcer.js";
import { produce, type Site } from "./construction.js";
import type { Holdings, Singleton } from "./holdings.js";

/**
 * A function with no descriptor may have made an object of a class that has one. Then it is a wrapper that hid what the
 * class takes and observes. A field that is `undefined` shows that it did not supply the arguments itself.
 */
function objectionToWrapper(component: Component, value: object, doubts: Doubts): PixieError | undefined {
  const { class: wrapper, parameters: given } = component.producer!;
  if (typeof value.constructor !== "function" || value.constructor === wrapper) return undefined;
  const { name, described, parameters, observed } = modelOf(value.constructor);
  const lacksArguments = typeof parameters === "object" && parameters.length > given.length;
  if (!described || !(lacksArguments || observed.length)) return undefined;
  const remedy = "Apply the wrapper as a decorator, with @, or use a @Factory.";
  const error = new InvalidConstructorError(`a function hides the decorators of ${name}`, remedy, { component });
  return lacksArguments && Object.values(value).includes(undefined) ? error : doubts.judge([error])[0];
}

/** Of a factory's product, only the product tells what it is and what it observes. */
function inspectProduct(slot: Singleton, value: unknown, isOwned: boolean): PixieError | undefined {
  const { component } = slot;
  const { type, observed, scoped } = inspectValue(value, component.type);
  if (isOwned && observed.length && component.status === "lazy") return lazyObserver(component);
  if (isOwned && scoped) {
    const remedy = "Make the factory scoped too, or remove @Scoped.";
    return new ScopeMismatchError("it is a singleton, but its factory made a scoped class", remedy, { component });
  }
  slot.type = type;
  slot.observed = observed;
  return undefined;
}

/** Tells the engine what the slots of a System stand for. */
export class Singletons implements Owner<Singleton>, Site<Singleton> {
  readonly producers: Producers;
  readonly #activity: Activity;
  readonly #announcer: Announcer;
  readonly #doubts: Doubts;

  constructor(
    activity: Activity,
    announcer: Announcer,
    doubts: Doubts,
    readonly logger: Logger,
  ) {
    this.producers = activity.producers;
    this.#activity = activity;
    this.#announcer = announcer;
    this.#doubts = doubts;
  }

  checkOpen(): void {
    this.#activity.check();
  }

  /** A System that is closing goes on serving what it has built. A failed load serves nothing. */
  checkRetired({ state, holdings, component }: Singleton): void {
    if (state === State.Built && !holdings.below) return;
    throw failure("SYSTEM_CLOSED", "its System is closing, or its load failed", "Ask earlier.", { component });
  }

  inventoryOf({ holdings }: Singleton): Holdings {
    return holdings;
  }

  needsOf({ component, holdings }: Singleton): Singleton[] {
    return needsOf(component).map((need) => holdings.slotOf(need));
  }

  deferralsOf(slot: Singleton): Deferral[] {
    return slot.component.inputs.flatMap((input) =>
      input.kind === "lazy" || input.kind === "maker" ? this.#deferralFor(input, slot) : [],
    );
  }

  produce(slot: Singleton): unknown {
    return produce(slot.component, this, slot);
  }

  instanceOf(component: Component, { holdings }: Singleton): unknown {
    return holdings.slotOf(component).value;
  }

  supply(input: Input, slot: Singleton): unknown {
    if (input.kind === "value") return input.again && this.#activity.sharesPlan ? input.again() : input.value;
    if (input.kind !== "event") return this.#deferralFor(input as LazyInput | MakerInput, slot).value;
    const fire = this.#announcer.fireFor(input, slot.sender());
    // The events of what a load builds wait for that load.
    const held = slot.holdings.below && slot.component.status !== "lazy" ? fire : slot.holding(fire);
    return input.isAsync ? awaiting(held) : held;
  }

  objectionTo(slot: Singleton, value: unknown, isOwned: boolean): PixieError | undefined {
    if (slot.isProduct) return inspectProduct(slot, value, isOwned);
    const { component } = slot;
    return component.producer!.isUndescribed ? objectionToWrapper(component, value as object, this.#doubts) : undefined;
  }

  /** A load announces its own when it ends. */
  announce(slot: Singleton): void {
    if (!slot.holdings.below) this.#announcer.announce(this.#announcer.admit([slot]));
  }

  #deferralFor(input: LazyInput | MakerInput, holder: Singleton): Deferral {
    return this.#activity.supplier!.deferralFor(input, holder);
  }
}
