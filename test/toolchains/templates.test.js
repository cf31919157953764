import { rmSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { tarball, tool } from "./support/installs.js";
import { Project, eventually, scaffolded } from "./support/projects.js";
import { commandFor, recipe } from "./support/recipes.js";
import { ALIASED, APP, MISTAKEN, MISTAKES, checkApp, checkRefusal, retarget } from "./support/samples.js";

const test = suite("stock templates");
const HELLO = "Hello, world!";

/** The text at an address, or why there is none. */
function pageAt(address) {
  return fetch(address).then((response) => response.text(), String);
}

async function addressIn(output) {
  const pattern = /http:\/\/127\.0\.0\.1:\d+/;
  await eventually(output, pattern);
  return pattern.exec(output())[0];
}

test("tsc --init: pixie init writes a sample that runs and builds", () => {
  for (const typescript of [5, 7]) {
    const project = scaffolded("npm init -y && tsc --init && pixie init", { typescript });
    assert.is(project.shell("npm start --silent"), HELLO);
    assert.is(project.shell("pixie build"), "");
  }
});

test("an empty folder: pnpm installs the package, and the sample runs", () => {
  const project = scaffolded(`echo {} > package.json && pnpm add typescript@7.1.2 "${tarball()}"`, {
    typescript: "others",
  });
  assert.ok(project.exists("node_modules/.pnpm"));
  assert.match(project.shell(commandFor("pnpm")), HELLO);
});

test("create-vite's react-ts builds, serves and lints with its own TypeScript 7.0", async () => {
  const project = scaffolded("create-vite . --template react-ts --no-interactive", { typescript: "7.0" });
  assert.match(project.read("package.json"), '"typescript": "~7.0.2"');
  assert.match(project.shell("pixie init"), /pixie-ts\/vite to vite\.config\.ts[^]*Decorators" to tsconfig\.app\.json/);
  // The template forbids parameter properties.
  const archive = ALIASED["src/archive.ts"].replace(
    "constructor(@Component readonly store: Store) {}",
    "store: Store; constructor(@Component store: Store) { this.store = store; }",
  );
  project.write({ ...ALIASED, "src/archive.ts": archive });
  project.write({ "src/main.tsx": `import "./main.ts";\n${project.read("src/main.tsx")}` });
  project.shell("npm run build");
  assert.match(Object.values(project.readAll("dist")).join(), "src/stores#Disk");
  assert.is(project.shell("vite build --ssr src/main.ts --outDir out --logLevel error && node out/main.js"), "disk");

  await project.during(project.bin("vite/bin/vite.js", "--host", "127.0.0.1", "--port", "0"), async (output) => {
    const address = `${await addressIn(output)}/src/archive.ts`;
    await eventually(() => pageAt(address), /stores#Disk"/, output);
    project.write(retarget("Cloud"));
    await eventually(() => pageAt(address), /stores#Cloud"/, output);
  });

  project.write({ ...recipe("Oxlint"), "src/port.ts": MISTAKEN["src/port.ts"] });
  checkRefusal(project.attemptShell("oxlint --format unix src"), [/port\.ts:2:\d+: TS71007/]);
});

test("create-next-app builds and serves with Turbopack, and follows a type through its cache", async () => {
  const flags = "--ts --app --empty --no-tailwind --no-linter --skip-install --disable-git --yes";
  const project = scaffolded(`create-next-app site ${flags}`, { typescript: "next" });
  project.folder = project.path("site");
  assert.match(project.shell("pixie init"), "pixie-ts/loader to next.config.ts");
  assert.match(project.read("next.config.ts"), recipe("Next.js")["next.config.mjs"].split("\n")[1]);
  const withoutExtensions = (files) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replaceAll('.js"', '"')]));
  project.write(withoutExtensions(ALIASED));
  project.write({
    "app/client.tsx": `"use client";
      import { kind } from "@/src/archive";
      export function Client() { return <i>{kind}</i>; }`,
    "app/page.tsx": `import { kind } from "@/src/archive";
      import { Client } from "./client";
      export default function Page() { return <main><b>{kind}</b><Client /></main>; }`,
  });
  const showing = (kind) => new RegExp(`<b>${kind}</b><i>${kind}</i>`);

  for (const name of ["Disk", "Cloud"]) {
    project.write(withoutExtensions(retarget(name)));
    assert.match(project.shell("next build"), "Turbopack");
    assert.match(project.read(".next/server/app/index.html"), showing(name.toLowerCase()));
  }
  await project.during(project.bin("next/dist/bin/next", "dev", "-H", "127.0.0.1", "-p", "0"), async (output) => {
    const address = await addressIn(output);
    await eventually(() => pageAt(address), showing("cloud"), output);
    project.write(withoutExtensions(retarget("Disk")));
    await eventually(() => pageAt(address), showing("disk"), output);
    project.write({
      "src/port.ts": MISTAKEN["src/port.ts"],
      "src/archive.ts": 'export * from "./port"; export const kind = "";',
    });
    await eventually(async () => (await pageAt(address)) + output(), MISTAKES[0]);
  });
});

test("bun init runs, tests and bundles with TypeScript 7", () => {
  const project = scaffolded("bun init -y", { typescript: "others" });
  // What it has installed is not pinned.
  for (const name of ["node_modules", "bun.lock"]) rmSync(project.path(name), { recursive: true, force: true });
  project.shell("npm pkg set name=app && pixie init");
  assert.is(project.read("bunfig.toml"), recipe("Bun")["bunfig.toml"]);
  project.write({ ...APP, ...recipe("Bun") });
  checkApp(project.shell("bun run src/main.ts"));
  checkApp(project.shell("bun build.js && bun out/main.js"));

  project.write(ALIASED);
  project.write({
    "kind.test.ts": `import { expect, test } from "bun:test";
      import { kind } from "./src/archive.js";
      test("kind", () => expect(kind).toBe("disk"));`,
  });
  assert.match(project.shell("bun test 2>&1"), "1 pass");

  project.write({
    "src/edited.ts": "export default class Edited {}",
    "src/untouched.ts": "export default 1;",
    "src/shown.ts": `// import old from "./edited.ts" with { type: "text" };
      import Edited from "./edited.ts";
      import text from "./untouched.ts" with { type: "text" };
      console.log(Edited.name, text);`,
  });
  assert.is(project.shell("bun src/shown.ts"), "Edited export default 1;");
  for (const [name, source] of Object.entries({
    "text.ts": 'import text from "./edited.js" with { type: "text" }; console.log(text);',
    "path.js": 'import path from "./edited.ts" with { type: "file" }; console.log(path);',
    "later.ts": 'console.log(await import("./edited.ts", { with: { type: "text" } }));',
  })) {
    const build = `import pixie from "pixie-ts/bun"; await Bun.build({ entrypoints: ["src/${name}"], plugins: [pixie()] });`;
    project.write({ [`src/${name}`]: source, "build-text.js": build });
    for (const line of [`bun src/${name}`, "bun build-text.js"])
      checkRefusal(project.attemptShell(line), [/edited\.ts is imported as text or as a file/]);
  }

  project.write(MISTAKEN);
  for (const line of ["bun src/main.ts", "bun build.js"]) checkRefusal(project.attemptShell(line), MISTAKES.slice(1));
});

for (const [typescript, command] of [
  [5, "--watch"],
  ["7.0", "--hot"],
  [7, "test --watch"],
]) {
  test(`bun ${command} follows a file that only has types, on TypeScript ${typescript}`, async () => {
    const types = `${ALIASED["src/types.ts"]}console.log("types.ts ran");`;
    const project = new Project({ ...ALIASED, "src/types.ts": types }, { typescript });
    const args = [...command.split(" "), "--no-clear-screen", "--preload", "pixie-ts/bun", "./src/main.ts"];
    project.binary = tool(".bin/bun", "others");
    await project.during(args, async (output) => {
      await eventually(output, /disk/);
      // Bun starts to watch a moment after the first run, so one edit may come too soon.
      for (let edits = 0; edits < 10 && !output().includes("cloud"); edits++) {
        project.write(retarget("Cloud"));
        await setTimeout(2000);
      }
      await eventually(output, /cloud/);
      assert.not.match(output(), "types.ts ran");
    });
  });
}

const OTHERS = {
  Deno: commandFor("Deno"),
  tsx: commandFor("tsx"),
  Babel: `${commandFor("Babel")} --quiet && node lib/main.js`,
  tsup: "tsup --silent && node out/main.js",
  tsdown: "tsdown --logLevel error && node out/main.mjs",
};

for (const [name, line] of Object.entries(OTHERS)) {
  test(`${name} runs the shared program as the manual says`, () => {
    const files = ["tsup", "tsdown"].includes(name) ? recipe(name) : {};
    const project = new Project({ ...APP, ...files }, { typescript: "others", node: 24 });
    project.link("node_modules", `${project.install}/node_modules`);
    checkApp(project.shell(line));
  });
}

test.run();
