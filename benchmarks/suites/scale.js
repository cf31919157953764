import { compile } from "../harness/compile.js";
import { runTrial } from "../harness/processes.js";
import { pixie } from "../programs/containers.js";

const source = `${pixie.header}
  interface Part { readonly position: number }
  class End implements Part { readonly position = -1; }
  class Link implements Part {
    constructor(@Param readonly position: number, @Component readonly next: Part) {}
  }
  class Hub {
    constructor(@Component readonly links: Link[]) {}
  }
  export const load = (properties: string) => new System(properties, { classes: { End, Link, Hub } });
  export const linksOf = (system: System) => system.get(Hub).links;`;

const metrics = [
  { key: "first", title: "First load from properties, by number of components", unit: "time", limit: 15 },
  { key: "repeated", title: "The same load, repeated", unit: "time", limit: 15 },
  { key: "retained", title: "Heap that the System retains", unit: "megabytes", limit: 12 },
  { key: "peak", title: "Growth of the peak resident memory in the first load", unit: "megabytes", limit: 12 },
];
const contenders = ["wide", "chain"].map((shape) => ({ name: `pixie-${shape}`, role: "ours", shape }));

export default {
  cases: ["10000", "100000"],
  contenders,
  metrics,

  prepare(size, { shape }) {
    const program = compile("scale", source, pixie);
    return () => runTrial("scale.js", [program, size, shape]);
  },

  targets: (results) =>
    contenders.flatMap(({ name }) =>
      metrics.map(({ key, unit, limit }) => ({
        title: `100000 to 10000 components: ${name}, ${key} ${unit === "time" ? "load" : "memory"}`,
        value: results.figure(key, "100000", name) / results.figure(key, "10000", name),
        limit,
      })),
    ),
};
