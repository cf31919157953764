import { givenTo } from "../../../runtime/plan/makers/reach.js";
import { isScopedObserver } from "../../../runtime/plan/makers/listeners.js";
import {
  behindLazy,
  componentsIn,
  type Argument,
  type Component,
  type Input,
  type MakerInput,
  type Plan,
} from "../../../runtime/plan/steps.js";
import { matches } from "../../../runtime/types/matching.js";
import { eventOf, phaseOf } from "../../../runtime/types/observed.js";
import { showType, type Type } from "../../../runtime/types/type.js";
import { lifetimeOf, likelyObserved, listOf, listedAs, typeNameOf, type Lifetime } from "../../components.js";

export interface Node {
  /** Made of letters and digits, and so safe in every format. Names need not be unique. */
  readonly id: string;
  readonly kind: "component" | "event" | "argument";
  readonly name: string;
  /** Of a component or an argument. */
  readonly type?: string | null;
  readonly origin?: string | null;
  readonly lifetime?: Lifetime;
  /** Its product is someone else's to dispose. */
  readonly borrowed?: true;
}

export interface Edge {
  /**
   * `gets` leads from a component to another or to a maker's argument, `makes` to the root of its maker, `fires` and
   * `observes` to an event. `is` leads from a fired event to a wider one that is observed, and `may be` to a narrower one:
   * an event is matched by its class at run time.
   */
  readonly kind: "gets" | "makes" | "fires" | "observes" | "is" | "may be";
  readonly from: string;
  readonly to: string;
  /** The parameter's key, or the observer's method. */
  readonly via?: string;
  readonly phase?: "before" | "after";
  /** It gets the component through a `Lazy`. */
  readonly lazy?: true;
  /** It fires through an `AsyncConsumer`. */
  readonly awaited?: true;
}

/** Who gets whom and who observes what, as `--format json` prints it. */
export interface Wiring {
  readonly nodes: readonly Node[];
  readonly edges: readonly Edge[];
}

/** The root, and the observers that a call makes though nothing asks for them. A bare `Scope` may make anything. */
function topsOf({ root, made }: MakerInput): readonly Component[] {
  if (!root) return made;
  const asked = new Set(made.flatMap(({ inputs }) => inputs.map(behindLazy).flatMap(componentsGivenBy)));
  return [root, ...made.filter((each) => each !== root && isScopedObserver(each) && !asked.has(each))];
}

function componentsGivenBy(input: Input): readonly Component[] {
  return input.kind === "event" ? [] : componentsIn(input);
}

type Link = Pick<Edge, "kind" | "lazy"> & { readonly target: Component | Argument };

/** The edges of one parameter, but for those to events. `maker` makes its component, if any does. */
function linksOf(input: Input, maker: MakerInput | undefined): Link[] {
  if (input.kind === "lazy") return linksOf(input.target, maker).map((link) => ({ ...link, lazy: true }));
  if (input.kind === "argument") return [{ kind: "gets", target: maker!.args[input.index] }];
  if (input.kind === "maker") return topsOf(input).map((target) => ({ kind: "makes", target }));
  return componentsGivenBy(input).map((target) => ({ kind: "gets", target }));
}

function nodeOf(component: Component, id: string): Node {
  return {
    id,
    kind: "component",
    name: component.name,
    type: typeNameOf(component),
    origin: component.declaration?.origin ?? null,
    lifetime: lifetimeOf(component),
    borrowed: component.producer?.borrowed || undefined,
  };
}

/** The edges between the events that are fired and those that are observed, each by its id. */
function kinshipOf(fired: ReadonlyMap<string, Type>, observed: ReadonlyMap<string, Type>): Edge[] {
  return [...fired].flatMap(([from, event]) =>
    [...observed].flatMap(([to, other]): Edge[] => {
      if (from === to) return [];
      if (matches(event, other)) return [{ kind: "is", from, to }];
      return matches(other, event) ? [{ kind: "may be", from, to }] : [];
    }),
  );
}

export function wiringOf(plan: Plan): Wiring {
  const listed = listOf(plan);
  const components = listed.map(({ component }) => component);
  const system = listed.flatMap(({ instances }) => instances.flatMap(givenTo)).find(({ status }) => status === "added");
  const shown = system ? [system, ...components] : components;
  const ids = new Map(shown.map((component, index) => [component, `c${index + 1}`]));
  const nodes = shown.map((component) => nodeOf(component, ids.get(component)!));

  const others = { event: new Map<string, string>(), argument: new Map<string, string>() };
  const idOf = (key: string, node: Omit<Node, "id"> & { kind: keyof typeof others }): string => {
    const known = others[node.kind];
    if (!known.has(key)) {
      known.set(key, `${node.kind[0]}${known.size + 1}`);
      nodes.push({ id: known.get(key)!, ...node });
    }
    return known.get(key)!;
  };
  const targetId = (target: Component | Argument): string =>
    "kind" in target
      ? ids.get(listedAs(target))!
      : idOf(`${target.name} ${target.type.key}`, { kind: "argument", name: target.name, type: showType(target.type) });
  const fired = new Map<string, Type>();
  const observed = new Map<string, Type>();
  const eventId = (type: Type, among: Map<string, Type>): string => {
    const id = idOf(type.key, { kind: "event", name: showType(type) });
    among.set(id, type);
    return id;
  };

  const edges: Edge[] = [];
  for (const { component, instances, makers } of listed) {
    const from = ids.get(component)!;
    component.producer?.parameters.forEach(({ descriptor: { role, key: via, async: awaited }, type }, index) => {
      if (role === "event") edges.push({ kind: "fires", from, to: eventId(type, fired), via, awaited });
      // Each copy of a scoped component may be given something else. What several are given is drawn once.
      const links = instances.flatMap(({ inputs }, at) => (inputs[index] ? linksOf(inputs[index], makers[at]) : []));
      const own = links.map(({ kind, lazy, target }): Edge => ({ kind, from, to: targetId(target), via, lazy }));
      for (const edge of instances.length > 1 ? new Map(own.map((edge) => [edge.to, edge])).values() : own)
        edges.push(edge);
    });
    for (const [via, type] of likelyObserved(component)) {
      const phase = phaseOf(type);
      const to = eventId(eventOf(type), observed);
      edges.push({ kind: "observes", from, to, via, phase: phase === "during" ? undefined : phase });
    }
  }
  return { nodes, edges: [...edges, ...kinshipOf(fired, observed)] };
}

/** The words that say how a node differs from a singleton that the System disposes. */
export function traitsOf({ kind, lifetime, borrowed }: Node): string[] {
  if (kind === "argument") return [kind];
  return [...(lifetime ? [lifetime] : []), ...(borrowed ? ["borrowed"] : [])];
}

export function verbOf({ kind, awaited }: Edge): string {
  return awaited ? "awaits" : kind;
}

/** Whether the edge leads from a component to another, or to an argument. */
export function isLink({ kind }: Edge): boolean {
  return kind === "gets" || kind === "makes";
}

/** The parameter of an edge between components, and how it reaches the other. */
export function showVia({ kind, via, lazy }: Edge): string {
  return kind === "makes" ? `${via} (maker)` : lazy ? `${via} (Lazy)` : via!;
}
