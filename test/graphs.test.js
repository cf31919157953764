import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { ConstructionFailedError, System } from "pixie-ts";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "./support/compile.js";

const test = suite("random graphs");

const source = `
  import { Component, Factory, Name, Param } from "pixie-ts";
  export class Journal { entries: [string, string][] = []; failing = ""; }
  export class Plain {
    constructor(@Name readonly name: string, @Component readonly needs: Plain[], @Component readonly journal: Journal) {
      if (journal.failing === name) throw new Error(name);
      journal.entries.push(["built", name]);
    }
    [Symbol.dispose]() { this.journal.entries.push(["disposed", this.name]); }
  }
  export class Slow {
    @Factory static async make(@Name name: string, @Component needs: Plain[], @Component journal: Journal, @Param ticks: number) {
      const wait = async () => { for (let tick = 0; tick < ticks; tick++) await null; };
      await wait();
      const made = new Plain(name, needs, journal);
      return Object.assign(made, { [Symbol.asyncDispose]: () => wait().then(() => made[Symbol.dispose]()) }) as Plain;
    }
  }
`;

let classes;
test.before(async () => {
  const { folder, diagnostics } = compile({ "src/main.ts": source });
  assert.equal(diagnostics, []);
  classes = await import(pathToFileURL(join(folder, "out/main.js")).href);
});

/** Nodes that need only earlier ones, declared in any order. A node with ticks is async. */
const graphs = (mayBeAsync) =>
  fc
    .array(
      fc.record({ picks: fc.array(fc.nat(), { maxLength: 3 }), ticks: fc.nat(mayBeAsync ? 6 : 0), place: fc.nat() }),
      { minLength: 1, maxLength: 9 },
    )
    .map((nodes) =>
      nodes
        .map(({ picks, ...node }, index) => ({
          ...node,
          name: `n${index}`,
          needs: index ? picks.map((pick) => `n${pick % index}`) : [],
        }))
        .sort((a, b) => a.place - b.place),
    );

const propertiesOf = (graph) =>
  graph.flatMap(({ name, needs, ticks }) => [
    [name, ticks ? "new://Slow" : "new://Plain"],
    [`${name}.needs`, needs.map((need) => `@${need}`).join(" ")],
    ...(ticks ? [[`${name}.ticks`, String(ticks * 2)]] : []),
  ]);

/** Checks that all that was built was built once after its needs, and disposed once before them. It returns their names. */
function checkJournal(graph, journal) {
  const entries = journal.entries.splice(0);
  const [built, disposed] = ["built", "disposed"].map((step) =>
    entries.filter(([what]) => what === step).map(([, name]) => name),
  );
  assert.is(new Set(built).size, built.length);
  assert.equal(disposed.toSorted(), built.toSorted());
  for (const { name, needs } of graph.filter((node) => built.includes(node.name))) {
    for (const need of needs) {
      assert.ok(built.includes(need) && built.indexOf(need) < built.indexOf(name), `${need} is built before ${name}`);
      assert.ok(disposed.indexOf(need) > disposed.indexOf(name), `${need} is disposed after ${name}`);
    }
  }
  return built;
}

for (const mode of ["sync", "async"]) {
  const load = async (system, graph) => system[mode === "sync" ? "load" : "loadAsync"](propertiesOf(graph));

  test(`${mode}: a failure anywhere is undone, and then each component is built once, after all that it needs`, async () => {
    const property = fc.asyncProperty(graphs(mode === "async"), async (graph) => {
      const journal = new classes.Journal();
      const system = new System(undefined, { classes });
      system.add(journal);
      for (const { name } of graph) {
        journal.failing = name;
        const error = await load(system, graph).catch((thrown) => thrown);
        assert.instance(error, ConstructionFailedError);
        assert.equal(
          error.issues.map(({ message }) => message),
          [name],
        );
        assert.not.ok(checkJournal(graph, journal).includes(name));
        assert.equal(system.getAll(classes.Plain), []);
      }
      journal.failing = "";
      await load(system, graph);
      for (const { name, needs } of graph) {
        assert.ok(
          system
            .get(classes.Plain, name)
            .needs.every((given, index) => given === system.get(classes.Plain, needs[index])),
        );
      }
      await system[mode === "sync" ? "close" : "closeAsync"]();
      assert.is(checkJournal(graph, journal).length, graph.length);
    });
    await fc.assert(property, { seed: 20261220, numRuns: 150 });
  });
}

test.run();
