import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import * as api from "pixie-ts";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compileWith } from "./support/packages.js";
import { DATABASE_PAGES, blocksOf } from "./support/pages.js";
import { root, writeFiles } from "./support/scratch.js";

const test = suite("docs");

const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];
const read = (path) => readFileSync(join(root, path), "utf8");

// A `ts` block is a program. A block with a title is a file beside the programs of its page.
const sources = {};
const examples = [];
for (const page of pages.filter((page) => !DATABASE_PAGES.includes(page))) {
  const folder = page.replace(/\W/g, "-");
  const files = {};
  blocksOf(page).forEach(({ language, title, text }, index) => {
    const name = title ?? `example${index}.ts`;
    if (language === "ts") sources[`src/${folder}/${name}`] = text;
    else if (title) files[title] = text;
    if (language === "ts") examples.push({ page, folder, name, files: { ...files } });
  });
}

let compiled;
test.before(() => (compiled = compileWith([], sources)));

for (const { page, folder, name, files } of examples) {
  test(`${page}: ${name} compiles and runs`, () => {
    assert.equal(
      compiled.diagnostics.filter(({ file }) => !file || file === `src/${folder}/${name}`),
      [],
    );
    const cwd = join(compiled.folder, "out", folder);
    writeFiles(cwd, files);
    const { status, stderr } = spawnSync(process.execPath, [name.replace(/\.ts$/, ".js")], {
      cwd,
      encoding: "utf8",
      timeout: 60_000,
    });
    assert.is(status, 0, stderr);
  });
}

test("every link between pages leads to a file and a heading", () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const headings = () => [...read(target).matchAll(/^#+ (.+)$/gm)].map(([, heading]) => anchorOf(heading));
      return existsSync(join(root, target)) && (!anchor || headings().includes(anchor)) ? [] : `${page} ${link}`;
    }),
  );
  assert.equal(broken, []);
});

test("every error class and code of the runtime is in the manual", () => {
  const manual = read("docs/errors.md");
  const source = readdirSync(join(root, "runtime"), { recursive: true }).flatMap((name) =>
    name.endsWith(".ts") && !name.startsWith("node") ? read(`runtime/${name}`) : [],
  );
  const codes = [...source.join("").matchAll(/failure\(\s*"(\w+)"/g)].map(([, code]) => code);
  const classes = Object.keys(api).filter((name) => name.endsWith("Error"));
  assert.ok(codes.length > 5 && classes.length > 10);
  assert.equal(
    [...codes, ...classes].filter((name) => !manual.includes(`\`${name}\``)),
    [],
  );
});

test.run();
