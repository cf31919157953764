import { compile } from "../harness/compile.js";
import { runNode, runTrial } from "../harness/processes.js";
import { compileWired } from "../harness/wire.js";
import { properties } from "../programs/containers.js";
import { emitters } from "../programs/emitters.js";
import { lines, range } from "../programs/graph.js";

/** Each event adds to a decimal place of its own, so a total shows how often each one arrived. */
const events = range(8).map((index) => ({ name: `Event${index}`, key: `event${index}`, amount: 10 ** index }));

function programOf(name, count, contender) {
  const { header, observed = (type) => `event: ${type}`, publisher = () => "", connect, fire } = contender;
  const observers = range(count).map((index) => ({ name: `Observer${index}`, key: `observer${index}` }));
  const declare = ({ name, key, amount }) => `
    class ${name} { constructor(readonly amount: number) {} }
    const ${key} = new ${name}(${amount});`;
  const method = ({ name }) => `
    on${name}(${observed(name)}) { this.total = (this.total + event.amount) & 0xfffffff; }`;
  const classes = `${header}
    ${lines(events, declare)}
    ${lines(observers, ({ name }) => `class ${name} { total = 0; ${lines(events, method)} }`)}
    ${publisher(events)}`;
  const main = `
    ${connect(events, observers)}

    export const operations = ${events.length};
    export function rotate() {
      ${lines(events, (event) => fire(event, observers))}
    }
    export function isCorrect() {
      const observers = [${observers.map(({ key }) => key)}];
      for (const observer of observers) observer.total = 0;
      rotate();
      return observers.every(({ total }) => total === ${"1".repeat(events.length)});
    }
    // Delivers once on loading, so that running this file alone shows whether that takes eval.
    rotate();`;
  if (!contender.isWired) return compile(name, classes + main, contender);
  const declared = properties([{ key: "publisher", name: "Publisher" }, ...observers]);
  return compileWired(name, { classes, properties: declared, main }, contender);
}

export default {
  cases: ["1", "3", "10"],
  contenders: emitters,
  metrics: [
    { key: "time", title: "One event, of 8 types in rotation, by observers", unit: "time", against: "node:events" },
    { key: "allocated", title: "Allocated by one event", unit: "bytes" },
  ],

  prepare(count, contender) {
    const program = programOf(`events/${count}/${contender.name}`, Number(count), contender);
    // The harness generates its timing loop, so this takes a process of its own.
    if (contender.role === "ours") runNode(["--disallow-code-generation-from-strings", program]);
    return () => runTrial("rotation.js", [program]);
  },

  targets: (results) =>
    results.cases.flatMap((count) => [
      results.versus(`Event to ${count}`, "time", count, "pixie-consumer", "tseep", count === "3" ? 1 : undefined),
      results.versus(`Event to ${count}`, "time", count, "pixie-fireEvent", "node:events"),
      results.versus(`Event to ${count}`, "time", count, "pixie-wired", "tseep", 1),
      results.allocatesNothing(`Event to ${count}`, count, "pixie-consumer"),
      results.allocatesNothing(`Event to ${count}`, count, "pixie-fireEvent"),
    ]),
};
