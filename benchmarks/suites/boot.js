import { compile } from "../harness/compile.js";
import { runTrial } from "../harness/processes.js";
import { handWritten, peers, pixie, pixieAuto, pixieBuilder } from "../programs/containers.js";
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

const time = (key, title) => ({ key, title, unit: "time", against: handWritten.name });

export default {
  cases: ["100", "1000", "10000"],
  contenders: [handWritten, pixie, pixieAuto, pixieBuilder, ...peers],
  metrics: [
    time("first", "First boot, with the loading of the classes' module, by number of classes"),
    time("wiring", "First boot, without the loading of that module"),
    time("repeated", "The same boot, repeated"),
    { key: "library", title: "Importing the container itself, which no figure above includes", unit: "time" },
  ],

  prepare(size, contender) {
    const graph = layeredGraph(Number(size));
    const source = contender.header + lines(graph.nodes, (node) => writeClass(node, contender)) + contender.boot(graph);
    const program = compile(`boot/${size}/${contender.name}`, source, contender);
    return () => runTrial("boot.js", [program, size, ...(contender.libraries ?? [])]);
  },

  targets(results) {
    const versus = (title, metric, { name }, limit) =>
      results.versus(`${title} boot of 1000`, metric, "1000", name, results.fastestPeer(metric, "1000"), limit);
    return [
      versus("First", "first", pixie, 1.25),
      versus("Repeated", "repeated", pixie, 1.5),
      versus("Repeated", "repeated", pixieBuilder, 0.5),
    ];
  },
};
