import { compile } from "../harness/compile.js";
import { runTrial } from "../harness/processes.js";
import { compileWired } from "../harness/wire.js";
import { properties } from "../programs/containers.js";
import { lines, range } from "../programs/graph.js";
import { servers } from "../programs/requests.js";

const SCOPED = 10;
const request = { name: "Request", key: "request" };

const audit = { name: "Audit", key: "audit" };
const WITH_OBSERVER = "200+observer";

/**
 * Each scoped class takes the one before it, or the request, and a singleton of its own. With an observer, the root fires
 * an event at an eleventh. A contender that has no events injects that into the root, which calls it.
 */
function requestGraph(column, { observing }) {
  const size = parseInt(column);
  const singletons = range(size).map((index) => ({ name: `Single${index}`, key: `single${index}` }));
  const scoped = [];
  for (const index of range(SCOPED)) {
    const needs = [scoped.at(-1) ?? request, singletons[(index * size) / SCOPED]];
    scoped.push({ name: `Part${index}`, key: `part${index}`, needs });
  }
  const root = scoped.at(-1);
  if (column !== WITH_OBSERVER) return { singletons, scoped, root, observers: [] };
  if (observing) return { singletons, scoped, root, observers: [audit] };
  root.needs.push(audit);
  return { singletons, scoped: [{ ...audit, needs: [request] }, ...scoped], root, observers: [] };
}

function programOf(name, graph, contender) {
  const {
    header,
    scoped = "",
    heritage = "",
    singleton = "",
    parameter = ({ key, name }) => `${key}: ${name}`,
  } = contender;
  const { consumer, observer = "event: Served" } = contender.observing ?? {};
  const writeScoped = (part) => {
    const { name, needs } = part;
    const fires = part === graph.root && graph.observers.length > 0;
    const tell = fires ? "fire" : needs.includes(audit) && "audit.hear";
    return `
    ${scoped} class ${name} ${heritage} {
      readonly inner: unknown;
      readonly shared: unknown;
      constructor(${[...needs.map(parameter), ...(fires ? [consumer] : [])]}) {
        this.inner = ${needs[0].key};
        this.shared = ${needs[1].key};
        ${tell ? `${tell}(new Served());` : ""}
      }
    }`;
  };
  const classes = `${header}
    export class Request { heard = 0; }
    class Served {}
    ${scoped} class Audit ${heritage} {
      readonly request: Request;
      constructor(${parameter(request)}) { this.request = request; }
      hear(${observer}) { this.request.heard++; }
    }
    ${lines(graph.singletons, ({ name }) => `${singleton} class ${name} {}`)}
    ${lines(
      graph.scoped.filter(({ name }) => name !== audit.name),
      writeScoped,
    )}
    ${contender.holder?.(graph) ?? ""}`;
  const main = contender.serve(graph);
  if (!contender.isWired) return compile(name, classes + main, contender);
  const declared = properties([...graph.singletons, ...graph.observers, { key: "server", name: "Server" }]);
  return compileWired(name, { classes, properties: declared, main }, contender);
}

export default {
  cases: ["200", "10000", WITH_OBSERVER],
  contenders: servers,
  metrics: [
    {
      key: "time",
      title: `A request scope with one argument and ${SCOPED} objects, by number of singletons`,
      unit: "time",
      against: "hand-written",
    },
  ],

  prepare(column, contender) {
    const program = programOf(`scopes/${column}/${contender.name}`, requestGraph(column, contender), contender);
    return () => runTrial("request.js", [program, String(SCOPED), column === WITH_OBSERVER ? "1" : "0"]);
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
