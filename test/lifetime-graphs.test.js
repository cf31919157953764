import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { System } from "pixie-ts";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "./support/compile.js";

const test = suite("random graphs with lifetimes");

/** Every class makes a Part. Its `owner` is the argument of the call that made it, or else the System's own. */
function sourceFor(mode) {
  const result = (type) => (mode === "async" ? `Promise<${type}>` : type);
  const common = `@Name name: string, @Component owner: Owner, @Component needs: Part[], @Component later: Later,
    @Param ticks: number, @Param hasty: boolean`;
  const classes = (marker, name, extra = "") => `
    ${marker} export class ${name} extends Part {
      constructor(${common} ${extra && `, @Component ${extra}: Open`}) {
        if (hasty && ${mode === "sync"}) later();
        super(name, owner, needs, later, ticks, ${extra});
      }
    }
    ${marker} export class Slow${name} {
      @Factory static async make(${common} ${extra && `, @Component ${extra}: Open`}): Promise<Part> {
        await wait(ticks);
        if (hasty) await later();
        return new Part(name, owner, needs, later, ticks, ${extra});
      }
    }`;
  return `
    import { Component, Factory, Name, Param, Scoped, type Lazy, type Maker, type Scope } from "pixie-ts";
    type Later = Lazy<${result("Part[]")}>;
    type Open = Maker<(owner: Owner) => ${result("Scope<Part>")}>;
    export interface Journal { enter(part: Part): void; now(): number }
    export class Owner { constructor(readonly journal: Journal, readonly opener?: Part) {} }
    export async function wait(ticks: number) { for (let tick = 0; tick < ticks; tick++) await null; }
    export class Part {
      disposals: { began: number; ended?: number }[] = [];
      pulled: Part[] = [];
      constructor(readonly name: string, readonly owner: Owner, readonly needs: Part[], readonly later: Later, readonly ticks: number, readonly open?: Open) {
        owner.journal.enter(this);
      }
      ${mode === "async" ? "async [Symbol.asyncDispose]" : "[Symbol.dispose]"}() {
        const disposal: Part["disposals"][0] = { began: this.owner.journal.now() };
        this.disposals.push(disposal);
        ${mode === "async" ? "await wait(this.ticks);" : ""}
        disposal.ended = this.owner.journal.now();
      }
    }
    ${classes("", "Single")} ${classes("", "Holder", "open")} ${classes("@Scoped", "Local")}`;
}

const modules = {};
test.before(async () => {
  const { folder, diagnostics } = compile({ "src/sync.ts": sourceFor("sync"), "src/async.ts": sourceFor("async") });
  assert.equal(diagnostics, []);
  for (const mode of ["sync", "async"])
    modules[mode] = await import(pathToFileURL(join(folder, `out/${mode}.js`)).href);
});

/**
 * A node needs earlier nodes directly, and any nodes through its Lazy, which a hasty one calls while it is being built.
 * A singleton may hold a maker of any node that holds none. A node with ticks is asynchronous.
 */
function graphs(mode) {
  const picks = fc.array(fc.nat(), { maxLength: 2, size: "max" });
  const node = fc.record({
    lifetime: fc.constantFrom("eager", "lazy", "scoped", "scoped"),
    needs: picks,
    later: picks,
    root: fc.option(fc.nat(), { freq: 2 }),
    ticks: mode === "async" ? fc.constantFrom(0, 0, 1, 4, 15) : fc.constant(0),
    hasty: fc.constantFrom(false, false, false, false, true),
    place: fc.nat(),
  });
  return fc.array(node, { minLength: 2, maxLength: 8, size: "max" }).map((drawn) => {
    const nodes = drawn.map((each, index) => ({ ...each, name: `n${index}`, isScoped: each.lifetime === "scoped" }));
    const choose = (chosen, among) => (among.length ? chosen.map((pick) => among[pick % among.length].name) : []);
    const roots = nodes.filter(({ isScoped, root }) => isScoped || root === null);
    return nodes
      .map((each, index) => {
        const allowed = (among) => among.filter(({ isScoped }) => each.isScoped || !isScoped);
        return {
          ...each,
          needs: choose(each.needs, allowed(nodes.slice(0, index))),
          later: choose(each.later, allowed(nodes)),
          root: roots.includes(each) ? undefined : choose([each.root], roots)[0],
        };
      })
      .sort((a, b) => a.place - b.place);
  });
}

function propertiesOf(graph) {
  const references = (names) => names.map((name) => `@${name}`).join(" ");
  return graph.flatMap(({ name, lifetime, isScoped, needs, later, root, ticks, hasty }) => {
    const kind = isScoped ? "Local" : root ? "Holder" : "Single";
    return [
      [name, `${lifetime === "lazy" ? "lazy" : "new"}://${ticks ? "Slow" : ""}${kind}`],
      [`${name}.needs`, references(needs)],
      [`${name}.later`, references(later)],
      [`${name}.ticks`, String(ticks)],
      [`${name}.hasty`, String(hasty)],
      ...(isScoped ? [] : [[`${name}.owner`, "@owner"]]),
      ...(root ? [[`${name}.open`, `@${root}`]] : []),
    ];
  });
}

const PLANTED = new Error("planted");

/** Keeps each part that is built, but fails the attempt whose number is `failing`. */
function journalFor(failing) {
  let clock = 0;
  return {
    parts: [],
    attempts: 0,
    now: () => clock++,
    enter(part) {
      if (this.attempts++ === failing) throw PLANTED;
      this.parts.push(part);
    },
  };
}

const causesOf = (error) => (error.code === "CONSTRUCTION_FAILED" ? error.issues.flatMap(causesOf) : [error]);

/** Loads the graph, calls each maker and each Lazy twice at once, closes some of the scopes and then the System. */
async function exercise(mode, graph, failing) {
  const classes = modules[mode];
  const journal = journalFor(failing);
  const errors = [];
  const logger = { warn: (message) => errors.push(new Error(message)), error: (_, error) => errors.push(error) };
  const system = new System(undefined, { classes, logger });
  const owner = new classes.Owner(journal);
  system.add("owner", owner);
  const invoke = (target, method, ...args) => target[mode === "async" ? `${method}Async` : method](...args);
  /** What the action gives, or `undefined` if it fails. */
  const attempt = async (action) => {
    try {
      return (await action()) ?? true;
    } catch (error) {
      errors.push(...causesOf(error));
    }
  };
  const twice = (action) => Promise.all([attempt(action), attempt(action)]);

  const scopes = [];
  async function use(part) {
    if (part.disposals.length) return;
    const pull = async () => part.pulled.push(...(await part.later()));
    const open = async () => scopes.push(await part.open(new classes.Owner(journal, part)));
    await Promise.all([twice(pull), part.open && twice(open)]);
  }

  if (await attempt(() => invoke(system, "load", propertiesOf(graph)))) {
    const lazy = graph.filter(({ lifetime, place }) => lifetime === "lazy" && place % 2);
    await Promise.all(lazy.map(({ name }) => twice(() => invoke(system, "get", classes.Part, name))));
    for (let used = 0; used < journal.parts.length;) {
      const fresh = journal.parts.slice(used);
      used += fresh.length;
      await Promise.all(fresh.map(use));
    }
  }
  const closings = scopes.filter((_, index) => index % 3 === 0).map((scope) => invoke(scope, "close"));
  await Promise.all([...closings, invoke(system, "close")]);
  return { journal, owner, errors, scopes };
}

/** Nothing here waits for more than promises, so what has not ended by the next turn of the event loop never will. */
async function run(mode, graph, failing) {
  const outcome = await Promise.race([exercise(mode, graph, failing), setImmediate()]);
  assert.ok(outcome, "it hangs");
  return outcome;
}

function leadsTo(graph, from, to) {
  const reached = new Set([from]);
  for (const name of reached) {
    const { needs, later, root } = graph.find((node) => node.name === name);
    for (const next of [...needs, ...later, ...(root ? [root] : [])]) reached.add(next);
  }
  return reached.has(to);
}

function check(graph, { journal: { parts }, owner, errors }) {
  const isScoped = (part) => graph.find(({ name }) => name === part.name).isScoped;
  const mayMeetCycle = graph.some(({ hasty, later }) => hasty && later.length);
  for (const error of errors) {
    if (error !== PLANTED && !(mayMeetCycle && error.code === "CIRCULAR_REFERENCES")) throw error;
  }
  for (const part of parts) {
    const twins = parts.filter((other) => other.name === part.name && other.owner === part.owner);
    assert.is(twins.length, 1, `${part.name} is built once for its owner`);
    assert.is(part.disposals.length, 1, `${part.name} is disposed once`);
    assert.not.ok(isScoped(part) && part.owner === owner, `${part.name} belongs to a scope`);
  }
  for (const part of parts) {
    const node = graph.find(({ name }) => name === part.name);
    assert.equal(
      part.needs.map(({ name }) => name),
      node.needs,
    );
    for (const held of [...part.needs, ...part.pulled]) {
      assert.ok(held.owner === (isScoped(held) ? part.owner : owner), `${part.name} holds the right ${held.name}`);
      // A scope that uses the holder of its own maker is in a cycle, and the holder goes first so that it can drain.
      if (held === part.owner.opener) continue;
      const mayBeCycle = !part.needs.includes(held) && held.owner === part.owner;
      if (mayBeCycle && leadsTo(graph, held.name, part.name)) continue;
      assert.ok(part.disposals[0].ended < held.disposals[0].began, `${part.name} is disposed before ${held.name}`);
    }
  }
}

const options = { seed: 20261220, numRuns: 150, includeErrorInReport: true };

for (const mode of ["sync", "async"]) {
  test(`${mode}: whichever build fails, each is built once for its owner and disposed once, dependents first`, async () => {
    let scopeCount = 0;
    const property = fc.asyncProperty(graphs(mode), async (graph) => {
      const clean = await run(mode, graph, -1);
      check(graph, clean);
      scopeCount += clean.scopes.length;
      for (let failing = 0; failing < clean.journal.attempts; failing++) {
        const outcome = await run(mode, graph, failing);
        check(graph, outcome);
        assert.ok(outcome.errors.includes(PLANTED), `the failure of build ${failing} is reported`);
      }
    });
    await fc.assert(property, options);
    assert.ok(scopeCount > options.numRuns / 2, `only ${scopeCount} scopes were opened`);
  });

  test(`${mode}: a singleton that would hold a scoped component fails the load, and nothing is built`, async () => {
    const edges = fc.constantFrom("needs", "later");
    const property = fc.asyncProperty(graphs(mode), fc.nat(), edges, async (graph, pick, edge) => {
      const pairs = graph
        .filter(({ isScoped }) => !isScoped)
        .flatMap((holder) => graph.filter(({ isScoped }) => isScoped).map((held) => [holder, held]));
      fc.pre(pairs.length > 0);
      const [holder, held] = pairs[pick % pairs.length];
      const faulty = graph.map((node) => (node === holder ? { ...node, [edge]: [...node[edge], held.name] } : node));
      const { journal, errors } = await run(mode, faulty, -1);
      assert.ok(errors.some(({ code }) => code === "SCOPE_MISMATCH"));
      assert.is(journal.attempts, 0);
    });
    await fc.assert(property, options);
  });
}

test.run();
