import { OWN } from "../../../runtime/descriptor.js";
import { matches } from "../../../runtime/types/matching.js";
import { componentsIn, needsOf, type Plan } from "../../../runtime/plan/steps.js";
import { showType, type Type } from "../../../runtime/types/type.js";
import { observedBy, typeNameOf } from "../../components.js";

export interface Node {
  /** Made of letters and digits, and so safe in every format. Names need not be unique. */
  readonly id: string;
  readonly kind: "component" | "event";
  readonly name: string;
  /** Of a component. */
  readonly type?: string | null;
  readonly origin?: string | null;
}

export interface Edge {
  /**
   * `gets` leads from a component to another, `fires` and `observes` to an event. `is` leads from a fired event to a
   * wider one that is observed, and `may be` to a narrower one: an event is matched by its class at run time.
   */
  readonly kind: "gets" | "fires" | "observes" | "is" | "may be";
  readonly from: string;
  readonly to: string;
  /** The parameter's key, or the observer's method. */
  readonly via?: string;
  readonly phase?: "before" | "after";
}

/** Who gets whom and who observes what, as `--format json` prints it. */
export interface Wiring {
  readonly nodes: readonly Node[];
  readonly edges: readonly Edge[];
}

const PHASES: Record<string, Edge["phase"]> = { [`${OWN}BeforeEvent`]: "before", [`${OWN}AfterEvent`]: "after" };

export function wiringOf({ components }: Plan): Wiring {
  const system = components.flatMap(needsOf).find(({ status }) => status === "added");
  const shown = system ? [system, ...components] : components;
  const ids = new Map(shown.map((component, index) => [component, `c${index + 1}`]));
  const nodes = shown.map((component): Node => ({
    id: ids.get(component)!,
    kind: "component",
    name: component.name,
    type: typeNameOf(component),
    origin: component.declaration?.origin ?? null,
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
  for (const component of components) {
    const from = ids.get(component)!;
    component.producer?.parameters.forEach(({ descriptor: { role, key: via }, type }, index) => {
      if (role === "event") edges.push({ kind: "fires", from, to: eventId(type, fired), via });
      for (const need of componentsIn(component.inputs[index]))
        edges.push({ kind: "gets", from, to: ids.get(need)!, via });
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
