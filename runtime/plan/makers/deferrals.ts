import { isBuiltInEvent } from "../../descriptor.js";
import type { Parameter } from "../../types/class-model.js";
import { matches } from "../../types/matching.js";
import { eventOf } from "../../types/observed.js";
import { creatorOf } from "../../types/type.js";
import { observedBy } from "../advice.js";
import { POSTPONED, absentInput, isChosen, placeOf, type Draft } from "../draft.js";
import { isDeferred, type LifetimePlanning, type Resolver } from "../linked-lifetimes.js";
import { firstMatchOf, isScoped } from "../nearest.js";
import {
  isPostponed,
  needsOf,
  originalOf,
  type Component,
  type Input,
  type Sketch,
  type ValueInput,
} from "../steps.js";
import { takesByType } from "./arguments.js";
import { CallChecks } from "./call-checks.js";
import { Escapes } from "./escapes.js";
import { addedRoot, deafToSystem, endlessMakers, noRootToName } from "./faults.js";
import { declaredObserversAmong } from "./listeners.js";
import { MakerDraft } from "./maker-draft.js";
import { makersOf, throughLazy, withInnerMakers } from "./reach.js";
import { findRoot } from "./roots.js";
import { checkNoCaptives, checkNotNested, warnOfEmptyStandIns } from "./scope-checks.js";
import { admitsAbsence, keyOfAsked, readLazy, readSignature } from "./signature.js";
import { Templates } from "./templates.js";

/** A parameter of a component, which a singleton has, or something that `maker` makes. */
export interface Site {
  readonly component: Component;
  readonly parameter: Parameter;
  readonly maker: MakerDraft | undefined;
  /** Takes the input, now or once it is known. */
  readonly give: (input: Input) => void;
}

/** A generic root may have a maker of itself with ever larger type arguments. This many makers in a row are refused. */
const MAX_NESTED_MAKERS = 16;

function giveTo(component: Component, index: number): (input: Input) => void {
  return (input) => void ((component.inputs as Input[])[index] = input);
}

function depthOf(component: Component): number {
  let depth = 0;
  for (let step: Component | undefined = component; step; step = step.requester)
    if (step.status === "made" && makersOf(step).length) depth++;
  return depth;
}

/** Plans what lies behind the makers and the `Lazy` parameters of one plan. */
export class Deferrals implements LifetimePlanning {
  readonly templates: Templates;
  readonly #draft: Draft;
  readonly #resolver: Resolver;
  /** Each maker, and how many of the components that it makes have their inputs. */
  readonly #makers: Map<MakerDraft, number> = new Map();
  /** Makers of the same type and root are one, so that a root may have a maker of its own kind. */
  readonly #byRoot: Map<string, MakerDraft> = new Map();
  /** The sites whose input is postponed. */
  readonly #waiting: Site[] = [];
  /** The sites in makers that have a singleton by type, until a scoped match turns up. */
  readonly #provisional: Set<Site> = new Set();
  /** Those that stand for a call of `get`: they have inputs, and are in no registry. */
  readonly #askers: Component[] = [];
  /** How many of the draft's components have been searched for makers and `Lazy`. */
  #searched: number = 0;
  /** What a maker that is resumed can make already. */
  #earlier: readonly Component[] = [];

  constructor(draft: Draft, resolver: Resolver) {
    this.#draft = draft;
    this.#resolver = resolver;
    this.templates = new Templates(draft, resolver);
  }

  /** Plans the one parameter of `asker`, a maker or a `Lazy`, with the rest of the plan. */
  ask(asker: Component): void {
    this.#askers.push(asker);
    this.#planSingleton(asker);
  }

  /** Goes on with a maker of an earlier plan. The first `planned` components that it adds to `earlier` have their inputs. */
  resume(maker: MakerDraft, planned: number, earlier: readonly Component[]): void {
    this.#earlier = earlier;
    this.#makers.set(maker, planned);
  }

  behindLazy(parameter: Parameter): Parameter {
    return throughLazy(parameter);
  }

  expand(): void {
    this.#planAll();
    // Nothing says which components a bare Scope will be asked for. If there is just one, they can be for no other.
    const bare = [...this.#byRoot.values()].filter(({ input }) => !input.root);
    if (bare.length !== 1) return;
    const isReached = (scoped: Component): boolean => [...this.#makers.keys()].some(({ copies }) => copies.has(scoped));
    for (const scoped of this.#draft.registry.own.filter(({ status }) => status === "scoped")) {
      if (!isReached(scoped)) bare[0].copyOf(scoped, bare[0].place.component as Component);
    }
    this.#planAll();
  }

  complete(roots: Component[]): void {
    const draft = this.#draft;
    for (const { component, parameter, maker, give } of this.#waiting) {
      const input = this.#resolver.planLate(component, parameter);
      give(maker ? maker.localize(input, component) : input);
    }
    const allMade = [...this.#makers.keys()].flatMap(({ made }) => made);
    for (const singleton of this.#singletons()) checkNoCaptives(singleton, allMade, draft);
    for (const maker of this.#makers.keys()) maker.complete();
    const escapes = new Escapes(draft, allMade, this.#earlier);
    for (const maker of this.#makers.keys()) {
      const { made, input } = maker;
      const isMissed = escapes.checkArguments(made, input.args);
      const isNested = checkNotNested(made, input.args, draft, escapes);
      // An argument that was meant for one of those needs no second issue.
      if (!isMissed && !isNested) maker.checkArguments();
    }
    draft.warnings.push(...escapes.warnings());
    warnOfEmptyStandIns(allMade, draft);
    this.#addEager(roots);
  }

  check(steps: readonly Component[]): void {
    const checks = new CallChecks(this.#draft, steps);
    for (const { input, place, copies } of this.#makers.keys()) {
      checks.checkMaker(input, place);
      checks.checkLateObservers(input, declaredObserversAmong(copies.values()));
    }
    for (const singleton of this.#singletons()) checks.checkLazies(singleton);
    for (const scoped of this.#draft.registry.own.filter(({ status }) => status === "scoped")) {
      for (const [method, observed] of observedBy(scoped))
        if (isBuiltInEvent(eventOf(observed).id)) this.#draft.fail(deafToSystem(scoped, method));
    }
  }

  #singletons(): Component[] {
    return [...this.#draft.registry.own.filter(({ status }) => status !== "scoped"), ...this.#askers];
  }

  /** Each step may bring in new components, which may have makers of their own. */
  #planAll(): void {
    const { own } = this.#draft.registry;
    const isAllPlanned = (): boolean =>
      this.#searched === own.length && [...this.#makers].every(([{ made }, planned]) => planned === made.length);
    do {
      this.#resolver.planNew();
      const end = own.length;
      while (this.#searched < end) this.#planSingleton(own[this.#searched++]);
      for (const maker of this.#makers.keys()) this.#planMade(maker);
      for (const site of this.#provisional) this.#preferScoped(site);
      // What a wrapper chooses depends on what all the others need.
      if (isAllPlanned()) for (const site of this.#waiting) this.#copyCandidates(site);
    } while (!isAllPlanned());
  }

  #planSingleton(component: Component): void {
    if (component.status === "scoped") return this.templates.plan(component);
    component.inputs.forEach((input, index) => {
      const parameter = component.producer!.parameters[index];
      if (isPostponed(input) && isDeferred(parameter.type))
        this.#planDeferred({ component, parameter, maker: undefined, give: giveTo(component, index) });
    });
  }

  #planMade(maker: MakerDraft): void {
    for (let next = this.#makers.get(maker)!; next < maker.made.length; next++) {
      const component: Sketch = maker.made[next];
      const { parameters } = component.producer!;
      this.#makers.set(maker, next + 1);
      component.inputs = parameters.map(() => POSTPONED);
      parameters.forEach((parameter, index) => {
        const site = { component, parameter, maker, give: giveTo(component, index) };
        this.#planSite(site, maker.inherited(component, index));
      });
    }
  }

  /** `settled` is the input, unless an argument goes before it. */
  #planSite(site: Site, settled?: Input): void {
    const { component, parameter, maker, give } = site;
    const input = maker?.argumentFor(component, parameter) ?? settled ?? this.#resolver.planInput(component, parameter);
    if (input.kind === "argument")
      give({ ...input, fallback: this.#fallbackFor(site, settled), takesNull: parameter.descriptor.absent === "null" });
    else if (!isPostponed(input)) give(maker ? maker.localize(input, component) : input);
    else if (isDeferred(parameter.type)) this.#planDeferred(site);
    else this.#waiting.push(site);
    const hasSingleton = input.kind === "component" && !isScoped(input) && !settled;
    if (maker && hasSingleton && takesByType(component, parameter, this.#draft)) this.#provisional.add(site);
  }

  /** A `@Param` falls back on its property or its default, as it would with no argument. */
  #fallbackFor({ component, parameter }: Site, settled: Input | undefined): ValueInput | undefined {
    const { role, absent } = parameter.descriptor;
    const hasValue = role === "param" && isChosen(component, parameter, this.#draft.registry.shared);
    const input = hasValue
      ? (settled ?? this.#resolver.planInput(component, parameter))
      : absent && absentInput(parameter);
    return input?.kind === "value" ? input : undefined;
  }

  #planDeferred(site: Site): void {
    const { component, parameter, give } = site;
    try {
      if (parameter.type.id === "#Maker") give(this.#planMaker(component, parameter));
      else this.#planLazy(site);
    } catch (error) {
      give(this.#draft.fail(error, placeOf(component, parameter)));
    }
  }

  #planLazy(site: Site): void {
    const { parameter, give } = site;
    const [target, isAsync] = readLazy(parameter);
    // It has a placeholder meanwhile, so that the planner does not take it for one of its own postponed inputs.
    give({ kind: "lazy", target: POSTPONED, isAsync });
    const giveTarget = (input: Input): void => {
      const isLeftOut = input.kind === "value" && input.value == null && !admitsAbsence(parameter.type);
      give(isLeftOut ? absentInput(parameter) : { kind: "lazy", target: input, isAsync });
    };
    const itself = this.#meansItself(site.component, target) ? site.component : undefined;
    this.#planSite({ ...site, parameter: target, give: giveTarget }, itself);
  }

  /** A component never matches itself. But with no other match, a `Lazy` of its own class must not make a second one. */
  #meansItself(holder: Component, target: Parameter): boolean {
    const self = originalOf(holder);
    const isFindable = holder.status !== "made" || self.status === "scoped";
    const isOwnClass = creatorOf(target.type) === holder.producer!.class && matches(holder.type, target.type);
    const draft = this.#draft;
    return isFindable && isOwnClass && takesByType(holder, target, draft) && !draft.registry.first(target.type, self);
  }

  #planMaker(holder: Component, parameter: Parameter): Input {
    const place = placeOf(holder, parameter);
    const { rootType } = readSignature(parameter.type);
    if (!rootType && isChosen(holder, parameter, this.#draft.registry.shared)) throw noRootToName(place);
    const root = rootType && findRoot(rootType, holder, parameter, this.#draft, this.#resolver);
    if (root && root.kind !== "component") return root;
    if (root?.status === "added" && !root.replaces) throw addedRoot(root, place);
    // A root of its own class is in no registry, and has no position to be known by.
    const isRegistered = root && (root.declaration ?? root.status !== "eager");
    const key = `${isRegistered ? root.position : ""} ${keyOfAsked(parameter.type)}`;
    const known = this.#byRoot.get(key);
    if (known) return known.input;
    if (depthOf(holder) > MAX_NESTED_MAKERS) throw endlessMakers(place);
    const maker = new MakerDraft(parameter.type, place, this.#draft, this.templates);
    this.#byRoot.set(key, maker);
    this.#makers.set(maker, 0);
    if (root) maker.setRoot(root, holder);
    return maker.input;
  }

  /** A postponed input may turn out to be scoped, and then its copy has to be planned while auto-creation is still on. */
  #copyCandidates({ component, parameter, maker }: Site): void {
    if (maker) for (const choice of this.#resolver.choiceFor(component, parameter)) maker.localize(choice, component);
  }

  /** A scoped class goes before a singleton though it is auto-created only for a later parameter. */
  #preferScoped(site: Site): void {
    const { component, parameter, maker, give } = site;
    const match = firstMatchOf(component, parameter, this.#draft.registry);
    if (!match || !isScoped(match)) return;
    this.#provisional.delete(site);
    give(maker!.localize(match, component));
  }

  /** What a maker's calls need at once is built with the load if the maker's holder is, unless it is declared lazy. */
  #addEager(roots: Component[]): void {
    const resumed = [...this.#makers.keys()].filter((maker) => ![...this.#byRoot.values()].includes(maker));
    const reached = new Set([...roots, ...this.#askers]);
    const addNeedsOf = (steps: readonly Component[]): void => {
      for (const need of steps.flatMap(needsOf)) {
        if (need.status !== "eager" || reached.has(need)) continue;
        reached.add(need);
        if (need.position >= this.#draft.known.nextPosition) roots.push(need);
      }
    };
    for (const { made } of resumed) addNeedsOf(made);
    for (const component of reached) {
      if (component.position < this.#draft.known.nextPosition) continue;
      for (const need of needsOf(component)) reached.add(need);
      for (const maker of makersOf(component))
        for (const { root, made, steps } of withInnerMakers(maker)) addNeedsOf(root ? steps : made);
    }
  }
}
