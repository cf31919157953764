import fc from "fast-check";
import { programs } from "../support/programs.js";

const test = programs("matching agrees with a model", { formats: ["module"] });

/*
 * The model. A type is `{ of, args }`, where `of` is the position of a declaration, or else `{ parameter }`. An
 * argument that is asked for may also be "any" or `{ bound, type }`. Declarations mention only earlier ones.
 */

function fill(type, args) {
  return "parameter" in type ? args[type.parameter] : { of: type.of, args: type.args.map((arg) => fill(arg, args)) };
}

function isSubtype(world, type, of) {
  const { parents, variances } = world[type.of];
  if (type.of !== of.of) return parents.some((parent) => isSubtype(world, fill(parent, type.args), of));
  return type.args.every((arg, index) => {
    const asked = of.args[index];
    if (asked === "any") return true;
    const direction = asked.bound ?? variances[index];
    const other = asked.type ?? asked;
    if (direction === "Extends" || direction === "out") return isSubtype(world, arg, other);
    if (direction === "Super" || direction === "in") return isSubtype(world, other, arg);
    return JSON.stringify(arg) === JSON.stringify(other);
  });
}

function spell(type) {
  if (type === "any") return type;
  if (type.bound) return `${type.bound}<${spell(type.type)}>`;
  if ("parameter" in type) return `P${type.parameter}`;
  return `T${type.of}${type.args.length ? `<${type.args.map(spell)}>` : ""}`;
}

function declare(world, index) {
  const { isClass, variances, parents } = world[index];
  const parameters = variances.length ? `<${variances.map((variance, at) => `${variance} P${at}`)}>` : "";
  const clause = (keyword, types) => (types.length ? `${keyword} ${types.map(spell)}` : "");
  const classes = parents.filter((parent) => world[parent.of].isClass);
  const interfaces = parents.filter((parent) => !world[parent.of].isClass);
  return isClass
    ? `class T${index}${parameters} ${clause("extends", classes)} ${clause("implements", interfaces)} {}`
    : `interface T${index}${parameters} ${clause("extends", parents)} {}`;
}

/** A hierarchy, some objects and some questions, made from a stream of random numbers. */
function scenario(numbers) {
  const below = (limit) => numbers.next().value % limit;
  const pick = (list) => list[below(list.length)];
  const world = [];
  const apply = (of, argument) => ({ of, args: world[of].variances.map(argument) });
  const randomType = (depth, parameters = 0) => {
    if (parameters && below(3)) return { parameter: below(parameters) };
    return apply(depth && !below(3) ? below(world.length) : below(Math.min(world.length, 4)), () =>
      randomType(depth - 1, parameters),
    );
  };
  for (let index = 0; index < 12; index++) {
    // The first four have no type parameters, so that every type can end.
    const variances = Array.from({ length: index < 4 ? 0 : below(3) }, () => pick(["", "", "in", "out"]));
    const isClass = index === 11 || below(2) === 0;
    const candidates = world.map((_, of) => of).filter((of) => (isClass || !world[of].isClass) && !below(3));
    const parents = candidates
      .filter((of) => !world[of].isClass || of === candidates.findLast((other) => world[other].isClass))
      .map((of) => apply(of, () => randomType(1, variances.length)));
    world.push({ isClass, variances, parents });
  }
  const classes = world.map((_, of) => of).filter((of) => world[of].isClass);
  const objects = Array.from({ length: 12 }, () => apply(pick(classes), () => randomType(1)));
  const wildcard = () => pick(["any", ...["Extends", "Super"].map((bound) => ({ bound, type: randomType(1) }))]);
  const questions = Array.from({ length: 30 }, () =>
    apply(below(world.length), () => (below(2) ? wildcard() : randomType(1))),
  );
  return { world, objects, questions: [...questions, ...objects] };
}

fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed: 20261220, numRuns: 25 }).forEach((numbers, run) => {
  const { world, objects, questions } = scenario(numbers);
  const checks = questions.map((question) => {
    const expected = objects.flatMap((object, index) => (isSubtype(world, object, question) ? index : []));
    return `check("${spell(question)}", system.getAll<${spell(question)}>(), [${expected}]);`;
  });
  test(
    `random hierarchy ${run + 1}`,
    `
    ${world.map((_, index) => declare(world, index)).join("\n")}
    const system = new System();
    ${objects.map((object, index) => `const object${index} = new ${spell(object)}(); system.add(object${index});`).join("\n")}
    const objects: object[] = [${objects.map((_, index) => `object${index}`)}];
    function check(label: string, found: object[], expected: number[]) {
      assert.deepEqual([label, ...found.map((object) => objects.indexOf(object))], [label, ...expected]);
    }
    ${checks.join("\n")}
    `,
  );
});

test.run();
