import { ScopeMismatchError, failure, type PixieError } from "../../runtime/errors.js";
import { placeOf } from "../../runtime/plan/draft.js";
import { inletsOfSingletons, missedScoped } from "../../runtime/plan/makers/escapes.js";
import { isScopedObserver, overlaps } from "../../runtime/plan/makers/listeners.js";
import {
  inletsOf,
  reachedFrom,
  singletonsAbove,
  withInnerMakers,
  type Inlet,
} from "../../runtime/plan/makers/reach.js";
import type { FiledPlan } from "../../runtime/plan/planner.js";
import { originalOf, type Component, type EventInput, type MakerInput, type Plan } from "../../runtime/plan/steps.js";
import { isVague } from "../../runtime/types/matching.js";
import { eventOf } from "../../runtime/types/observed.js";
import { showType, type Type } from "../../runtime/types/type.js";
import { likelyObserved, listOf, makersIn } from "../components.js";

interface Consumer extends Inlet {
  readonly input: EventInput;
}

function consumersAmong(components: Iterable<Component>): Consumer[] {
  return [...components].flatMap(inletsOf).filter((inlet): inlet is Consumer => inlet.input.kind === "event");
}

function eventsOf(observer: Component): Type[] {
  return likelyObserved(observer).map(([, observed]) => eventOf(observed));
}

function hears(observer: Component, { input }: Consumer): boolean {
  return eventsOf(observer).some((event) => overlaps(event, input.type));
}

function unheard({ component, parameter }: Consumer, problem: string, remedy: string): PixieError {
  return failure("UNHEARD_EVENT", problem, remedy, placeOf(component, parameter));
}

/** The consumers that a call of the maker may use, and that are not its own. */
function strangersTo(maker: MakerInput): Consumer[] {
  const reached = reachedFrom([...withInnerMakers(maker)].flatMap(({ made }) => made));
  return consumersAmong([...reached].filter((component) => !maker.made.includes(component)));
}

/** A scoped observer hears only its own call, so that a forgotten `@Scoped` on a sender leaves it deaf. */
function missedInCalls(maker: MakerInput): PixieError[] {
  if (!maker.observers.length) return [];
  const own = consumersAmong(maker.made);
  return strangersTo(maker).flatMap((consumer) => {
    const isMeant = (event: Type): boolean =>
      !isVague(event) &&
      overlaps(event, consumer.input.type) &&
      (consumer.input.isAsync || !own.some(({ input }) => overlaps(event, input.type)));
    const deaf = maker.observers.find((observer) => eventsOf(observer).some(isMeant));
    if (!deaf) return [];
    const { name, status } = consumer.component;
    return unheard(
      consumer,
      `the scoped "${deaf.name}" does not hear it, since "${name}" is no part of the same call`,
      status === "made" ? "Give it a consumer of that call as an argument." : `Mark the class of "${name}" @Scoped.`,
    );
  });
}

/** An `AsyncConsumer` that resolves at once, though its sender counts on somebody. A program may add observers itself. */
function awaitingNobody(plan: Plan): [Consumer, Component | undefined][] {
  const singletons = plan.components.filter(({ status }) => status === "eager");
  const scoped = plan.components.filter(isScopedObserver);
  return listOf(plan).flatMap(({ instances, makers }) =>
    instances.flatMap((instance, index) => {
      const inCall = makers[index]?.observers ?? (originalOf(instance).status === "scoped" ? scoped : []);
      return consumersAmong([instance])
        .filter((consumer) => consumer.input.isAsync && ![...singletons, ...inCall].some((one) => hears(one, consumer)))
        .map((consumer): [Consumer, Component | undefined] => [consumer, scoped.find((one) => hears(one, consumer))]);
    }),
  );
}

/** A call waits for the observers of its `AsyncConsumer` so that they share its fate, which a singleton does not. */
export function observersOutsideScope(plan: FiledPlan): PixieError[] {
  const made = makersIn(plan).flatMap((maker) => maker.made);
  const awaited = consumersAmong(made).filter(({ input }) => input.isAsync);
  const reached = reachedFrom(made);
  const observers = plan.components.filter(
    (each) => each.status === "eager" && awaited.some((one) => hears(each, one)),
  );
  return observers.flatMap((observer) =>
    inletsOfSingletons([observer]).flatMap((inlet) => {
      const scoped = reached.has(inlet.component) ? undefined : missedScoped(inlet, plan.registry);
      if (!scoped) return [];
      const place = placeOf(inlet.component, inlet.parameter);
      const unscoped = singletonsAbove([inlet.component], [observer]).map(({ name }) => `"${name}"`);
      return new ScopeMismatchError(
        `a call waits for the observer "${observer.name}", which is a singleton and goes past the scoped "${scoped.name}"`,
        `Mark ${unscoped.join(", ")} @Scoped. If the shared one is meant, name it in "${place.property}".`,
        place,
      );
    }),
  );
}

export function unheardConsumers(plan: Plan): PixieError[] {
  const missed = makersIn(plan).flatMap(missedInCalls);
  const others = awaitingNobody(plan).map(([consumer, scoped]) =>
    unheard(
      consumer,
      `it awaits the observers of ${showType(consumer.input.type)}, and none can hear it`,
      scoped
        ? `For the scoped "${scoped.name}" to hear it, ${scoped.declaration ? "" : "declare that, and "}have a maker that returns a Scope make the sender.`
        : 'Declare an observer with "new://", or make this a Consumer.',
    ),
  );
  return [...missed, ...others.filter(({ property }) => !missed.some((each) => each.property === property))];
}
