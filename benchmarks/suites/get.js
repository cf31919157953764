import { compile } from "../harness/compile.js";
import { runTrial } from "../harness/processes.js";
import { handWritten, inversifyJit, peers, pixie } from "../programs/containers.js";
import { lines, range } from "../programs/graph.js";

const TYPES = 100;

/** The type by which each case asks for a service. */
const typeOf = {
  class: (index) => `Service${index}`,
  interface: (index) => `Api${index}`,
  generic: (index) => `Store<Item${index}>`,
};

function write(kind, { header, decorator = "", provide, get }) {
  const services = range(TYPES).map((index) => ({
    index,
    name: `Service${index}`,
    key: `service${index}`,
    type: typeOf[kind](index),
  }));
  const declare = ({ index, name }) => `
    interface Api${index} {}
    interface Item${index} {}
    ${decorator} class ${name} implements Api${index}, Store<Item${index}> {}`;
  return `${header}
    interface Store<T> {}
    ${lines(services, declare)}
    ${provide(services)}

    const found: unknown[] = Array.from({ length: ${TYPES} }, () => null);
    export const operations = ${TYPES};
    export function rotate() {
      ${lines(services, (service) => `found[${service.index}] = ${get(service)};`)}
    }
    export function isCorrect() {
      rotate();
      const earlier = [...found];
      found.fill(null);
      rotate();
      const classes = [${services.map(({ name }) => name)}];
      return classes.every((type, index) => found[index] instanceof type && found[index] === earlier[index]);
    }`;
}

export default {
  cases: Object.keys(typeOf),
  contenders: [handWritten, pixie, inversifyJit, ...peers],
  metrics: [
    { key: "time", title: `One warm get, of ${TYPES} types in rotation`, unit: "time", against: pixie.name },
    { key: "allocated", title: "Allocated by one warm get", unit: "bytes" },
  ],

  prepare(kind, contender) {
    const program = compile(`get/${kind}/${contender.name}`, write(kind, contender), contender);
    return () => runTrial("rotation.js", [program]);
  },

  targets: (results) =>
    results.cases.flatMap((kind) => [
      results.versus(`Get by ${kind}`, "time", kind, pixie.name, results.fastestPeer("time", kind), 0.5),
      results.allocatesNothing(`Get by ${kind}`, kind, pixie.name),
    ]),
};
