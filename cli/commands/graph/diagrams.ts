import { printable } from "../../../runtime/errors.js";
import { isLink, showVia, traitsOf, verbOf, type Edge, type Node, type Wiring } from "./wiring.js";

function labelOf(node: Node): string[] {
  const { name, type } = node;
  return [name, ...(type && type !== name ? [type] : []), ...traitsOf(node)].map(printable);
}

/** The ends and the label of an arrow. Arrows of events point the way that the event travels. */
function arrowOf(edge: Edge): [from: string, to: string, label: string] {
  const { kind, from, to, via, phase } = edge;
  if (kind === "observes") return [to, from, printable(phase ? `${via} (${phase})` : via!)];
  return [from, to, isLink(edge) ? printable(showVia(edge)) : verbOf(edge)];
}

/** Within quotes Mermaid still reads HTML, Markdown, comments and keywords, so that only plain words are left as they are. */
function mermaidText(text: string): string {
  const encode = (character: string): string => `#${character.codePointAt(0)};`;
  // It finds line breaks, formulas and icons even after decoding. An invisible word joiner takes those apart.
  const inert = text.replace(/\\(?=n)|\$(?=\$)|:(?=fa-)/g, "$&\u2060");
  return inert.replace(/(?![. -](?<=\p{L}.)(?<!direction.)\p{L})[^\p{L}\p{N}]/giu, encode) || encode(" ");
}

export function mermaid({ nodes, edges }: Wiring): string[] {
  return [
    "flowchart LR",
    ...nodes.map((node) => {
      const label = `"${labelOf(node).map(mermaidText).join("<br>")}"`;
      return `  ${node.id}${node.kind === "event" ? `([${label}])` : `[${label}]`}`;
    }),
    ...edges.map((edge) => {
      const [from, to, label] = arrowOf(edge);
      return `  ${from} ${isLink(edge) ? "-->" : "-.->"}|"${mermaidText(label)}"| ${to}`;
    }),
  ];
}

/** Graphviz reads backslashes and HTML entities in a label. */
function dotText(text: string): string {
  return text.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
}

export function dot({ nodes, edges }: Wiring): string[] {
  return [
    "digraph pixie {",
    "  rankdir=LR;",
    ...nodes.map((node) => {
      const shape = node.kind === "event" ? "ellipse" : "box";
      return `  ${node.id} [shape=${shape}, label="${labelOf(node).map(dotText).join("\\n")}"];`;
    }),
    ...edges.map((edge) => {
      const [from, to, label] = arrowOf(edge);
      return `  ${from} -> ${to} [${isLink(edge) ? "" : "style=dashed, "}label="${dotText(label)}"];`;
    }),
    "}",
  ];
}
