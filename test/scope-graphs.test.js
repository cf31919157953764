import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "./support/compile.js";

// Each node has a class of its own, so that a scope is asked by class, and also for what its root does not need.
const test = suite("random questions to a scope");

const node = fc.record({
  isScoped: fc.constantFrom(true, true, false),
  hasFactory: fc.constantFrom(false, false, false, false, true),
  takesUser: fc.boolean(),
  picks: fc.uniqueArray(fc.nat(5), { maxLength: 3 }),
});

/** A node needs earlier ones, and a singleton no scoped one. */
function graphOf(drawn, number) {
  const nodes = drawn.map((each, index) => ({ ...each, name: `G${number}N${index}` }));
  return nodes.map((each, index) => ({
    ...each,
    takesUser: each.takesUser && each.isScoped,
    needs: nodes.slice(0, index).filter((need, at) => each.picks.includes(at) && (each.isScoped || !need.isScoped)),
  }));
}

const graphs = fc.sample(fc.array(node, { minLength: 4, maxLength: 7 }), { seed: 20261224, numRuns: 25 }).map(graphOf);

function classOf({ name, isScoped, hasFactory, takesUser, needs }) {
  const types = [...needs.map((need) => need.name), ...(takesUser ? ["User"] : [])];
  const parameters = types.map((type, index) => `@Component p${index}: ${type}`);
  const held = `[${types.map((_, index) => `p${index}`)}]`;
  const producer = hasFactory
    ? `@Factory static of(${parameters}): ${name} { return new ${name}(${held}); }`
    : `constructor(${parameters}) { super(${held}); }`;
  return `${isScoped ? "@Scoped" : ""} export class ${name} extends Part { ${producer} }`;
}

const makerOf = ({ name }) => `${name}: (system: System) => system.get<Maker<(user: User) => Scope<${name}>>>()`;
/** A maker is refused if nothing takes its argument. */
const rootsOf = (graph) => graph.filter(({ takesUser }) => takesUser);

let classes;
test.before(async () => {
  const { folder, diagnostics } = compile({
    "src/classes.ts": `
      import { Component, Factory, Scoped, System, type Maker, type Scope } from "pixie-ts";
      export { System };
      export class User {}
      export const built: Part[] = [];
      export const disposed: Part[] = [];
      class Part {
        constructor(readonly held: object[]) { built.push(this); }
        [Symbol.dispose]() { disposed.push(this); }
      }
      ${graphs.flat().map(classOf).join("\n")}
      export const makers = { ${graphs.flatMap(rootsOf).map(makerOf)} };`,
  });
  assert.equal(diagnostics, []);
  classes = await import(pathToFileURL(join(folder, "out/classes.js")).href);
});

function ask(graph, root, questions) {
  const { System, User, makers, built, disposed } = classes;
  built.length = disposed.length = 0;
  const system = new System();
  const open = makers[root.name](system);
  const users = [new User(), new User()];
  const scopes = users.map((user) => open(user));

  for (const [which, pick] of questions) {
    const { name, isScoped, takesUser, needs } = graph[pick % graph.length];
    const scope = scopes[which];
    const answer = scope.get(classes[name]);
    assert.is(answer.constructor.name, name);
    assert.is(answer === scopes[1 - which].get(classes[name]), !isScoped, `only a singleton ${name} is shared`);
    const expected = [...needs.map((need) => scope.get(classes[need.name])), ...(takesUser ? [users[which]] : [])];
    assert.ok(answer.held.length === expected.length && expected.every((each, at) => each === answer.held[at]));
  }

  scopes[0].close();
  system.close();
  assert.is(disposed.length, built.length);
  for (const part of built) {
    assert.ok(disposed.includes(part));
    for (const held of part.held.filter((each) => !users.includes(each)))
      assert.ok(disposed.indexOf(part) < disposed.indexOf(held), "a dependent is disposed first");
  }
}

test("each answer is the one object of that class that the scope's others hold, and is disposed once", () => {
  const makers = graphs.flatMap((graph) => rootsOf(graph).map((root) => [graph, root]));
  const questions = fc.array(fc.tuple(fc.nat(1), fc.nat(6)), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(fc.nat(makers.length - 1), questions, (index, asked) => ask(...makers[index], asked)),
    { seed: 20261224, numRuns: 600, includeErrorInReport: true },
  );
});

test.run();
