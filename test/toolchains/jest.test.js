import { suite } from "uvu";
import * as assert from "uvu/assert";
import { tool } from "./support/installs.js";
import { Project, eventually, tsconfig } from "./support/projects.js";
import { recipe } from "./support/recipes.js";
import {
  ALIASED,
  APP,
  FUNCTION_RESULTS,
  MISTAKEN,
  MISTAKES,
  THROWING,
  THROWN_AT,
  checkRefusal,
  retarget,
} from "./support/samples.js";

const test = suite("Jest");

const TESTS = {
  "test/kind.test.ts": `
    import { kind } from "../src/archive.js";
    test("kind", () => void process.stdout.write(kind));`,
  "test/mock.test.ts": `
    import { kind } from "../src/archive.js";
    import { jest } from "@jest/globals";
    const mockKind = "mocked";
    jest.mock("../src/archive.js", () => ({ kind: mockKind }));
    test("mock", () => expect(kind).toBe("mocked"));`,
  "test/functions.test.ts": `
    import { runFunctions } from "../src/functions.js";
    test("functions", async () => expect(await runFunctions()).toEqual(${JSON.stringify(FUNCTION_RESULTS)}));`,
};

function jest(project, ...args) {
  return [tool("jest/bin/jest.js"), "--runInBand", "--cacheDirectory", project.path("cache"), ...args];
}

for (const typescript of [5, 6, 7]) {
  test(`it runs functions and hoists mocks, and its cache follows a file that only has types, on TypeScript ${typescript}`, () => {
    const config = tsconfig({ verbatimModuleSyntax: true });
    const files = { ...APP, ...ALIASED, ...TESTS, ...recipe("Jest"), "tsconfig.json": config };
    const project = new Project(files, { typescript });
    for (const name of ["Disk", "Cloud"]) {
      project.write(retarget(name));
      const { stdout, output } = project.attempt(jest(project));
      assert.match(output, /Tests: +3 passed, 3 total/);
      assert.is(stdout, name.toLowerCase());
    }
  });
}

test("it emits ES modules where Jest asks for them", () => {
  const project = new Project({ ...ALIASED, ...TESTS, ...recipe("Jest") });
  project.write({ "test/kind.test.ts": `${TESTS["test/kind.test.ts"]}\nimport.meta.url;` });
  project.write({
    "jest.config.cjs": `${project.read("jest.config.cjs")}module.exports.extensionsToTreatAsEsm = [".ts"];`,
  });
  assert.is(project.run(["--experimental-vm-modules", ...jest(project, "kind")]), "disk");
});

test("diagnostics, stack traces and coverage name the source's own lines", () => {
  const project = new Project({
    ...recipe("Jest"),
    "src/port.test.ts": MISTAKEN["src/port.ts"],
    "src/main.ts": THROWING["src/main.ts"],
    "src/fuse.test.ts": 'jest.mock("fs");\ntest("fuse", () => require("./main"));',
  });
  const result = project.attempt(jest(project, "--coverage"));
  checkRefusal({ ...result, output: result.output.replaceAll("port.test", "port") }, [MISTAKES[0], THROWN_AT]);
  assert.match(result.output, /fuse\.test\.ts:2:20/);
  assert.match(result.output, /main\.ts +\| +100/);
});

test("watch mode follows a file that only has types, and warns where it cannot", async () => {
  const project = new Project({ ...ALIASED, ...TESTS, ...recipe("Jest") });
  const inBand = jest(project, "kind", "--watchAll");
  await project.during(inBand, (output) => eventually(output, /Use --maxWorkers=1[^]*disk/));
  await project.during(inBand.with(1, "--maxWorkers=1"), async (output) => {
    await eventually(output, /disk[^]*Ran all/);
    project.write(retarget("Cloud"));
    await eventually(output, /cloud/);
  });
});

test("ts-jest can still run the tsconfig plugin", () => {
  const options = { astTransformers: { before: ["./pixie.cjs"] }, diagnostics: false };
  const files = {
    ...ALIASED,
    "package.json": { name: "app" },
    "src/kind.test.ts": TESTS["test/kind.test.ts"],
    "jest.config.json": { transform: { "\\.ts$": ["ts-jest", options] }, moduleNameMapper: { "^(\\..*)\\.js$": "$1" } },
    "pixie.cjs": `
      const factory = (compiler) => require("pixie-ts/transformer")(compiler._languageService.getProgram());
      module.exports = { name: "pixie-ts", version: 1, factory };`,
  };
  const project = new Project(files, { typescript: 6 });
  assert.is(project.run(jest(project)), "disk");
});

test.run();
