import { Phase, type Container } from "./container.js";
import { takes, type Channel, type Pending } from "../events/delivery.js";
import { ComponentAdded, ObserverAdded } from "../events/built-in.js";
import type { HeldEvent } from "./run.js";
import type { Component } from "../plan/registry.js";
import { ownType, type Type } from "../types/type.js";

/** Holds the event back, and says no, if it comes from a load that is still building. */
export function mayDeliver(container: Container, channel: Channel, event: unknown, serial?: number): boolean {
  container.check();
  const { load } = container;
  if (!load) return true;
  const isOwn = !!container.caller() || serial === container.serial;
  const hold = isOwn || (serial === undefined && load.injectsSystem);
  if (hold) load.held.push([event, channel, !isOwn]);
  return !hold;
}

function routeAndFire(container: Container, channel: Channel, event: unknown, serial?: number): void {
  const route = container.delivery.route(channel, event);
  if (mayDeliver(container, channel, event, serial)) container.delivery.send(route, event);
}

/** `serial` is that of the load that injected the consumer. This is kept short, for engines to inline. */
export function fire(container: Container, channel: Channel, event: unknown, serial?: number): void {
  const { last } = channel;
  const isIdle = container.load === undefined && container.phase === Phase.Open;
  if (isIdle && last !== undefined && takes(last, event)) container.delivery.send(last, event);
  else routeAndFire(container, channel, event, serial);
}

export function makeConsumer(container: Container, type: Type, serial?: number): (event: unknown) => void {
  const channel = container.delivery.channel(type);
  return (event) => fire(container, channel, event, serial);
}

/**
 * Delivers events that have no sender, or holds them for the load whose producer caused them.
 * What their observers have yet to finish goes to `pending`.
 */
export function announce(container: Container, events: readonly HeldEvent[], pending?: Pending): void {
  const { delivery } = container;
  const load = container.caller();
  for (const held of events) {
    const route = load ? void load.held.push(held) : delivery.routeQuietly(held[0], held[1]);
    if (route) delivery.send(route, held[0], pending);
  }
}

/** As `announce` of one event, but it waits for each phase. The first starts at once. */
export async function announceAsync({ delivery }: Container, event: unknown): Promise<void> {
  const route = delivery.routeQuietly(event);
  if (route) await delivery.sendAsync(route, event);
}

/** An event for each component but the System, with the component's own type as its type argument. */
export function componentEvents(
  { delivery, registry }: Container,
  event: typeof ComponentAdded,
  components: readonly Component[],
): HeldEvent[] {
  const { name } = event.__pixie();
  if (!delivery.mayObserve(name)) return [];
  return components
    .filter((component) => component !== registry.all[0])
    .map((component) => [
      new event(component.name, component.value),
      delivery.channel(ownType(name, [component.type])),
    ]);
}

/** Lets components observe, and returns the events that say so. */
export function admit(container: Container, components: readonly Component[]): HeldEvent[] {
  const events: HeldEvent[] = [];
  for (let index = 0; index < components.length; index++) {
    const { value, observed } = components[index];
    if (observed.length && container.delivery.add(value as object, observed))
      events.push([new ObserverAdded(value as object)]);
  }
  return events.concat(componentEvents(container, ComponentAdded, components));
}
