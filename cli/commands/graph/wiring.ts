import { tryModelOf } from "../../../runtime/plan/catalog.js";
import type { Observed } from "../../../runtime/types/class-model.js";
import { OWN } from "../../../runtime/descriptor.js";
import { matches } from "../../../runtime/types/matching.js";
import { givenTo } from "../../../runtime/plan/makers/reach.js";
import { componentsIn, type Component, type Input, type Plan } from "../../../runtime/plan/steps.js";
import { linkedClass, showType, type Type } from "../../../runtime/types/type.js";
import { lifetimeOf, listOf, listedAs, typeNameOf, type Lifetime } from "../../components.js";

export interface Node {
  /** Made of letters and digits, and so safe in every format. Names need not be unique. */
  readonly id: string;
  readonly kind: "component" | "event";
  readonly name: string;
  /** Of a component. */
  readonly type?: string | null;
  readonly origin?: string | null;
  readonly lifetime?: Lifetime;
}

export interface Edge {
  /**
   * `gets` leads from a component to another, `makes` to the root of its maker, `fires` and `observes` to an event. `is` leads from a fired event to a
   * wider one that is observed, and `may be` to a narrower one: an event is matched by its class at run time.
   */
  readonly kind: "gets" | "makes" | "fires" | "observes" | "is" | "may be";
  readonly from: string;
  readonly to: string;
  /** The parameter's key, or the observer's method. */
  readonly via?: string;
  readonly phase?: "before" | "after";
  /** It gets the component through a `Lazy`. */
  readonly lazy?: true;
}

/** Who gets whom and who observes what, as `--format json` prints it. */
export interface Wiring {
  readonly nodes: readonly Node[];
  readonly edges: readonly Edge[];
}

const PHASES: Record<string, Edge["phase"]> = { [`${OWN}BeforeEvent`]: "before", [`${OWN}AfterEvent`]: "after" };

/** What a factory's result observes is certain only once it exists. Its declared class is the best that is known. */
function observedBy({ producer }: Component): readonly Observed[] {
  if (!producer || producer.observed) return producer?.observed ?? [];
  const model = [linkedClass(producer.type), producer.class]
    .map((candidate) => candidate && tryModelOf(candidate))
    .find((candidate) => candidate && matches(producer.type, candidate.identity));
  return model?.observed ?? [];
}

/** The edges of one parameter to other components. */
function linksOf(input: Input): (Pick<Edge, "kind" | "lazy"> & { readonly target: Component })[] {
  if (input.kind === "lazy") return componentsIn(input.target).map((target) => ({ kind: "gets", lazy: true, target }));
  if (input.kind !== "maker") return componentsIn(input).map((target) => ({ kind: "gets", target }));
  // A bare Scope has no root, and may make any of these.
  return (input.root ? [input.root] : input.made).map((target) => ({ kind: "makes", target }));
}

export function wiringOf(plan: Plan): Wiring {
  const listed = listOf(plan);
  const components = listed.map(({ component }) => component);
  const system = listed.flatMap(({ instances }) => instances.flatMap(givenTo)).find(({ status }) => status === "added");
  const shown = system ? [system, ...components] : components;
  const ids = new Map(shown.map((component, index) => [component, `c${index + 1}`]));
  const nodes = shown.map((component): Node => ({
    id: ids.get(component)!,
    kind: "component",
    name: component.name,
    type: typeNameOf(component),
    origin: component.declaration?.origin ?? null,
    lifetime: lifetimeOf(component),
  }));

  const events = new Map<string, string>();
  const fired = new Map<string, Type>();
  const observed = new Map<string, Type>();
  const eventId = (type: Type, among: Map<string, Type>): string => {
    if (!events.has(type.key)) {
      events.set(type.key, `e${events.size + 1}`);
      nodes.push({ id: events.get(type.key)!, kind: "event", name: showType(type) });
    }
    among.set(events.get(type.key)!, type);
    return events.get(type.key)!;
  };

  const edges: Edge[] = [];
  for (const { component, instances } of listed) {
    const from = ids.get(component)!;
    component.producer?.parameters.forEach(({ descriptor: { role, key: via }, type }, index) => {
      if (role === "event") edges.push({ kind: "fires", from, to: eventId(type, fired), via });
      // Each copy of a scoped component may be given something else. What several are given is drawn once.
      const links = instances.flatMap(({ inputs }) => (inputs[index] ? linksOf(inputs[index]) : []));
      const own = links.map(({ kind, lazy, target }): Edge => ({
        kind,
        from,
        to: ids.get(listedAs(target))!,
        via,
        lazy,
      }));
      for (const edge of instances.length > 1 ? new Map(own.map((edge) => [edge.to, edge])).values() : own)
        edges.push(edge);
    });
    for (const [via, type] of observedBy(component)) {
      const phase = Object.hasOwn(PHASES, type.id) ? PHASES[type.id] : undefined;
      const event = phase ? type.args[0] : type;
      const to = eventId(event.id === "#Extends" ? event.args[0] : event, observed);
      edges.push({ kind: "observes", from, to, via, phase });
    }
  }
  for (const [from, event] of fired) {
    for (const [to, other] of observed) {
      if (from === to) continue;
      if (matches(event, other)) edges.push({ kind: "is", from, to });
      else if (matches(other, event)) edges.push({ kind: "may be", from, to });
    }
  }
  return { nodes, edges };
}

/** Whether the edge leads from a component to another. */
export function isLink({ kind }: Edge): boolean {
  return kind === "gets" || kind === "makes";
}

/** The parameter of an edge between components, and how it reaches the other. */
export function showVia({ kind, via, lazy }: Edge): string {
  return kind === "makes" ? `${via} (maker)` : lazy ? `${via} (Lazy)` : via!;
}
