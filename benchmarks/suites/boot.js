import { compile } from "../harness/compile.js";
import { runTrial } from "../harness/processes.js";
import { compileWired } from "../harness/wire.js";
import {
  handWritten,
  peers,
  pixie,
  pixieAuto,
  pixieBuilder,
  pixieWired,
  pixieWiredBundled,
  properties,
} from "../programs/containers.js";
import { layeredGraph, lines } from "../programs/graph.js";

function writeClass({ name, needs }, { decorator = "", statics, parameter = ({ key, name }) => `${key}: ${name}` }) {
  if (!needs.length) return `${decorator} class ${name} {}`;
  const fields = needs.map((need, index) => ({ ...need, field: `need${index}` }));
  return `
    ${decorator} class ${name} {
      ${statics?.(needs) ?? ""}
      ${lines(fields, ({ field, name }) => `readonly ${field}: ${name};`)}
      constructor(${needs.map(parameter)}) {
        ${lines(fields, ({ field, key }) => `this.${field} = ${key};`)}
      }
    }`;
}

function programOf(name, graph, contender) {
  const classes = contender.header + lines(graph.nodes, (node) => writeClass(node, contender));
  if (!contender.isWired) return compile(name, classes + contender.boot(graph), contender);
  const main = `export function boot() { const app = wire(); return [${graph.top.map(({ key }) => `app.${key}`)}]; }`;
  return compileWired(name, { classes, properties: properties(graph.top), main }, contender);
}

const time = (key, title) => ({ key, title, unit: "time", against: handWritten.name });

export default {
  cases: ["100", "1000", "10000"],
  contenders: [handWritten, pixie, pixieAuto, pixieBuilder, pixieWired, pixieWiredBundled, ...peers],
  metrics: [
    time("first", "First boot, with the loading of the classes' module, by number of classes"),
    time("wiring", "First boot, without the loading of that module"),
    time("repeated", "The same boot, repeated"),
    { key: "library", title: "Importing the container itself, which no figure above includes", unit: "time" },
    time("cold", "First boot, with the import of the container and of the classes' module"),
  ],

  prepare(size, contender) {
    const program = programOf(`boot/${size}/${contender.name}`, layeredGraph(Number(size)), contender);
    return () => runTrial("boot.js", [program, size, ...(contender.libraries ?? [])]);
  },

  targets(results) {
    const versus = (title, metric, { name }, limit) =>
      results.versus(`${title} boot of 1000`, metric, "1000", name, results.fastestPeer(metric, "1000"), limit);
    return [
      versus("First", "first", pixie, 1.25),
      versus("Repeated", "repeated", pixie, 1.5),
      versus("Repeated", "repeated", pixieBuilder, 0.5),
      ...results.cases.flatMap((size) => {
        const against = (title, metric, { name }, peerLimit, handLimit) => [
          results.versus(`${title} of ${size}`, metric, size, name, results.fastestPeer(metric, size), peerLimit),
          results.versus(`${title} of ${size}`, metric, size, name, handWritten.name, handLimit),
        ];
        return [
          ...against("First boot with the import", "cold", pixieWired, 1, 1.2),
          ...against("First boot with the import", "cold", pixieWiredBundled, 1, 1.2),
          ...against("Repeated boot", "repeated", pixieWired, 0.3, 1.5),
        ];
      }),
    ];
  },
};
