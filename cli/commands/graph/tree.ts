import { printable } from "../../../runtime/errors.js";
import { append } from "../../../runtime/plan/lists.js";
import { isLink, showVia, traitsOf, verbOf, type Edge, type Node, type Wiring } from "./wiring.js";

/** A deeper branch goes on as a tree of its own, or the indentation of a long chain would take quadratic space. */
const MAX_DEPTH = 20;

/** A longer type is spelled out where it is first met, and shortened after that. */
const MAX_REPEATED_TYPE = 40;

function shortened(type: string): string {
  if (type.length <= MAX_REPEATED_TYPE) return type;
  const generic = /^[^<| ]+(?=<.*>$)/.exec(type)?.[0];
  return generic ? `${generic}<…>` : `${type.slice(0, MAX_REPEATED_TYPE - 1)}…`;
}

/** `met` are the nodes that have had a title so far. */
function titleOf(node: Node, met: Set<Node>): string {
  const { kind, name, type, lifetime } = node;
  const show = met.has(node) ? shortened : String;
  met.add(node);
  if (kind === "event") return printable(show(name));
  const title = type === name || lifetime === "off" ? name : `${name} (${show(type ?? "?")})`;
  const traits = traitsOf(node).join(", ");
  return printable(traits ? `${title} [${traits}]` : title);
}

/** Each component that nobody gets, with all that it gets below it. A component is unfolded once. */
export function tree({ nodes, edges }: Wiring): string[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const branches = new Map<string, Edge[]>();
  for (const edge of edges) append(branches, edge.from, edge);
  const lines: string[] = [];
  const unfolded = new Set<string>();
  const met = new Set<Node>();

  const unfold = (id: string, indent: string, depth: number): void => {
    unfolded.add(id);
    const own = branches.get(id) ?? [];
    own.forEach((edge, index) => {
      const { kind, to, via, phase } = edge;
      const isLast = index === own.length - 1;
      const start = indent + (isLast ? "└─ " : "├─ ");
      const target = byId.get(to)!;
      if (!isLink(edge)) {
        const how = kind === "observes" ? ` (${phase ? `${phase}, ` : ""}${via})` : "";
        lines.push(`${start}${verbOf(edge)} ${titleOf(target, met)}${printable(how)}`);
        return;
      }
      const note = !branches.has(to) ? "" : unfolded.has(to) ? ", see above" : depth < MAX_DEPTH ? "" : ", see below";
      lines.push(`${start}${printable(showVia(edge))}: ${titleOf(target, met)}${note}`);
      if (!note) unfold(to, indent + (isLast ? "   " : "│  "), depth + 1);
      else if (!unfolded.has(to)) roots.push(target);
    });
  };

  const components = nodes.filter(({ kind }) => kind === "component");
  const needed = new Set(edges.map(({ to }) => to));
  const roots = components.filter(({ id }) => !needed.has(id));
  const plant = (root: Node): void => {
    if (unfolded.has(root.id)) return;
    lines.push(titleOf(root, met));
    unfold(root.id, "", 1);
  };
  for (const root of roots) plant(root);
  // What is left is in a cycle, or below one.
  for (const component of components) plant(component);
  return lines;
}
