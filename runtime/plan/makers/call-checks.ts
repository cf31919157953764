import { scopeRequired, type Place } from "../../errors.js";
import { supertypesOf } from "../../types/type.js";
import { makesOwnClass, observedBy } from "../advice.js";
import { placeOf, type Draft } from "../draft.js";
import { buildOrder } from "../order.js";
import { componentsIn, needsOf, type Component, type Input, type MakerInput } from "../steps.js";
import { promiseRequired, slowObserver, undeclaredObserver, unscopedObserver } from "./faults.js";
import { couldHear } from "./listeners.js";
import { consumersOf } from "./reach.js";

/** As far as a plan can tell. A field, or a factory's result, may still turn out to dispose. */
function isDisposable({ producer, type }: Component): boolean {
  if (producer!.borrowed) return false;
  const prototype = (makesOwnClass(producer!) ? producer!.class.prototype : {}) as object;
  const declaresIt = supertypesOf(type).some(({ id }) => id === "Disposable" || id === "AsyncDisposable");
  return declaresIt || Symbol.dispose in prototype || Symbol.asyncDispose in prototype;
}

/** Checks that the type of each maker and `Lazy` allows for what a call of it may do. */
export class CallChecks {
  readonly #draft: Draft;
  /** For each component met so far: an asynchronous producer that asking for it may run, if there is any. */
  readonly #waits: Map<Component, Component | undefined> = new Map();

  /** `steps` are built with the load, so that no call waits for them. */
  constructor(draft: Draft, steps: readonly Component[]) {
    this.#draft = draft;
    for (const step of steps) this.#waits.set(step, undefined);
  }

  checkMaker({ root, made, steps, isAsync, returnsScope }: MakerInput, place: Place): void {
    const draft = this.#draft;
    const awaited = root && this.#awaitedBy([root, ...steps]);
    if (awaited && !isAsync) draft.fail(promiseRequired("maker", awaited, place));
    // These exist by the time that the call has returned.
    for (const step of steps) this.#waits.set(step, undefined);
    for (const component of made) {
      if (observedBy(component).length) this.#checkObserver(component, steps);
      if (!returnsScope && component !== root && isDisposable(component)) draft.fail(scopeRequired(component));
      this.checkLazies(component);
    }
  }

  /**
   * An observer that needs its sender is built at the first event, if the sender was built on first need. Nothing could
   * wait for it then. `observers` are all that the maker's calls can make.
   */
  checkLateObservers({ made, steps }: MakerInput, observers: readonly Component[]): void {
    const late = observers.filter((observer) => !steps.includes(observer));
    for (const sender of late.length ? made : []) {
      for (const consumer of consumersOf(sender)) {
        const untied = late.filter(
          (observer) => !consumer.listeners.includes(observer) && couldHear(observer, consumer),
        );
        for (const observer of untied)
          if (this.#waitsAfter(sender, observer)) this.#draft.fail(slowObserver(observer, sender));
      }
    }
  }

  checkLazies(holder: Component): void {
    holder.inputs.forEach((input, index) => {
      if (input.kind === "lazy") this.checkLazy(input, placeOf(holder, holder.producer!.parameters[index]));
    });
  }

  checkLazy(input: Input, place: Place): void {
    const awaited = input.kind === "lazy" && !input.isAsync && this.#awaitedBy(componentsIn(input.target));
    if (awaited) this.#draft.fail(promiseRequired("Lazy", awaited, place));
  }

  /** It must exist before the first event of its call. */
  #checkObserver(component: Component, steps: readonly Component[]): void {
    if (component.original!.status !== "scoped") this.#draft.fail(unscopedObserver(component));
    else if (!component.declaration && !steps.includes(component)) this.#draft.fail(undeclaredObserver(component));
  }

  /** Whether building the observer may run an asynchronous producer, though the sender is built. */
  #waitsAfter(sender: Component, observer: Component): boolean {
    const cannotWait = (component: Component): boolean => !this.#awaitedBy([component]);
    const present = new Set(buildOrder([sender], cannotWait));
    return buildOrder([observer], (each) => present.has(each) || cannotWait(each)).some((each) => each.producer!.async);
  }

  #awaitedBy(targets: readonly Component[]): Component | undefined {
    const waits = this.#waits;
    const firstOf = (needs: readonly Component[]): Component | undefined =>
      needs.map((need) => waits.get(need)).find(Boolean);
    const isSettled = (component: Component): boolean =>
      waits.has(component) ||
      !(component.status === "made" || (component.status === "lazy" && !this.#draft.known.isBuilt(component)));
    for (const component of buildOrder(targets, isSettled))
      waits.set(component, component.producer!.async ? component : firstOf(needsOf(component)));
    return firstOf(targets);
  }
}
