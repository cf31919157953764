import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as api from "pixie-ts";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "./compile.js";
import { hasDecorators, withMarkers } from "./respell.js";

const types = [
  "Annotation",
  "AsyncConsumer",
  "Borrowed",
  "Consumer",
  "Converter",
  "Extends",
  "Int",
  "Lazy",
  "Logger",
  "Maker",
  "Scope",
  "Secret",
  "Super",
  "SystemOptions",
  "Token",
];

const markers = "AsyncEvent Builder Component Default Event Factory Name Nullable Observes Options Param Scoped".split(
  " ",
);

/** Imports each name of pixie-ts that a source uses, and `assert`, unless the source imports them itself. */
export function withImports(source, usesMarkers = false) {
  const uses = (name) =>
    new RegExp(`\\b${name}\\b`).test(source) &&
    !new RegExp(`\\b(class|interface|function|const) ${name}\\b`).test(source);
  const marked = usesMarkers ? markers.filter(uses) : [];
  const values = Object.keys(api).filter((name) => uses(name) && !marked.includes(name));
  const names = [...values, ...types.filter(uses).map((name) => `type ${name}`)];
  const pixie = source.includes('"pixie-ts"') ? "" : `import { ${names.join(", ")} } from "pixie-ts"; `;
  const ofMarkers = marked.length ? `import type { ${marked.join(", ")} } from "pixie-ts/markers"; ` : "";
  return (
    pixie + ofMarkers + (source.includes("node:assert") ? "" : 'import assert from "node:assert/strict"; ') + source
  );
}

const checks = readFileSync(new URL("checks.ts", import.meta.url), "utf8");

/** Imports what a source calls of `checks.ts`. */
function withChecks(file, source) {
  const used = [...checks.matchAll(/export function (\w+)/g)]
    .map(([, name]) => name)
    .filter((name) => source.includes(`${name}(`));
  return used.length ? `import { ${used} } from "${"../".repeat(file.split("/").length)}checks.js"; ${source}` : source;
}

/** The lines of each script that a project was compiled to, but for the import that names the decorators. */
function scriptsOf(folder) {
  const names = readdirSync(join(folder, "out"), { recursive: true }).filter((name) => /\.[cm]?js$/.test(name));
  const linesOf = (name) =>
    readFileSync(join(folder, "out", name), "utf8")
      .replace(/^(import \{.*\} from "pixie-ts"|const pixie_ts_1 = require\("pixie-ts"\));$/m, "")
      .replace(/\s+/g, " ")
      .split(/(?<=[;}]) /)
      .map((line) => line.trim());
  return new Map(names.map((name) => [name, linesOf(name)]));
}

/**
 * A suite in which each test is a TypeScript program: the text of `main.ts`, or files by name. It is type-checked,
 * transformed and run, as ESM and as CommonJS, and checks itself with `assert`. If `main.ts` has a default export,
 * that is called and awaited. The programs of a suite are compiled together, each in a folder of its own.
 * With `usesMarkers`, a name such as `Param` is imported as the marker.
 * They are also compiled with markers for their decorators, which must give the same JavaScript.
 */
export function programs(title, { formats = ["module", "commonjs"], usesMarkers, ...options } = {}) {
  const tests = suite(title);
  const files = { "src/checks.ts": checks };
  const compiled = new Map();
  let count = 0;

  function test(name, program) {
    const place = `p${++count}`;
    for (const [file, source] of Object.entries(typeof program === "string" ? { "main.ts": program } : program)) {
      files[`src/${place}/${file}`] = /(?<!\.d)\.[cm]?tsx?$/.test(file)
        ? withChecks(file, withImports(source, usesMarkers))
        : source;
    }
    for (const type of formats) {
      tests(`${name} (${type})`, async () => {
        if (!compiled.has(type)) compiled.set(type, compile(files, { ...options, type }));
        const { folder, diagnostics } = compiled.get(type);
        const own = diagnostics.filter(({ file }) => !/^src\/p\d+\//.test(file) || file.startsWith(`src/${place}/`));
        assert.equal(
          own.map(({ file, line, code, message }) => `${file}:${line} TS${code} ${message}`),
          [],
        );
        const exported = await import(pathToFileURL(join(folder, "out", place, "main.js")).href);
        await (type === "module" ? exported : exported.default).default?.();
      });
    }
  }

  function run() {
    // In one format only, since that has no bearing on a descriptor.
    const [type] = formats;
    if (options.transform !== false && Object.values(files).some(hasDecorators)) {
      tests("markers in the place of the decorators give the same output", () => {
        if (!compiled.has(type)) compiled.set(type, compile(files, { ...options, type }));
        const respelled = compile(withMarkers(files), { ...options, type });
        assert.equal(respelled.diagnostics, []);
        const scripts = scriptsOf(respelled.folder);
        for (const [name, lines] of scriptsOf(compiled.get(type).folder)) assert.equal(scripts.get(name), lines, name);
      });
    }
    tests.run();
  }
  return Object.assign(test, { run });
}
