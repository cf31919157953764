import { compile } from "../harness/compile.js";
import { runTrial } from "../harness/processes.js";
import { compileWired } from "../harness/wire.js";
import { properties } from "../programs/containers.js";
import { lines, range } from "../programs/graph.js";
import { servers } from "../programs/requests.js";

const SCOPED = 10;
const request = { name: "Request", key: "request" };

/** Each scoped class takes the one before it, or the request, and a singleton of its own. */
function requestGraph(size) {
  const singletons = range(size).map((index) => ({ name: `Single${index}`, key: `single${index}` }));
  const scoped = [];
  for (const index of range(SCOPED)) {
    const needs = [scoped.at(-1) ?? request, singletons[(index * size) / SCOPED]];
    scoped.push({ name: `Part${index}`, key: `part${index}`, needs });
  }
  return { singletons, scoped, root: scoped.at(-1) };
}

function programOf(name, graph, contender) {
  const {
    header,
    scoped = "",
    heritage = "",
    singleton = "",
    parameter = ({ key, name }) => `${key}: ${name}`,
  } = contender;
  const writeScoped = ({ name, needs }) => `
    ${scoped} class ${name} ${heritage} {
      readonly inner: unknown;
      readonly shared: unknown;
      constructor(${needs.map(parameter)}) { this.inner = ${needs[0].key}; this.shared = ${needs[1].key}; }
    }`;
  const classes = `${header}
    export class Request {}
    ${lines(graph.singletons, ({ name }) => `${singleton} class ${name} {}`)}
    ${lines(graph.scoped, writeScoped)}
    ${contender.holder?.(graph) ?? ""}`;
  const main = contender.serve(graph);
  if (!contender.isWired) return compile(name, classes + main, contender);
  const declared = properties([...graph.singletons, { key: "server", name: "Server" }]);
  return compileWired(name, { classes, properties: declared, main }, contender);
}

export default {
  cases: ["200", "10000"],
  contenders: servers,
  metrics: [
    {
      key: "time",
      title: `A request scope with one argument and ${SCOPED} objects, by number of singletons`,
      unit: "time",
      against: "hand-written",
    },
  ],

  prepare(size, contender) {
    const program = programOf(`scopes/${size}/${contender.name}`, requestGraph(Number(size)), contender);
    return () => runTrial("request.js", [program, String(SCOPED)]);
  },

  targets: (results) => [
    ...results.cases.map((size) =>
      results.versus(`A scope over ${size}`, "time", size, "pixie", results.fastestPeer("time", size), 0.3),
    ),
    ...results.cases.flatMap((size) => [
      results.versus(`A scope over ${size}`, "time", size, "pixie-wired", results.fastestPeer("time", size), 0.3),
      results.versus(`A scope over ${size}`, "time", size, "pixie-wired", "hand-written", 1.5),
    ]),
    {
      title: "A scope over 10000 singletons, to one over 200",
      value: results.figure("time", "10000", "pixie") / results.figure("time", "200", "pixie"),
    },
  ],
};
