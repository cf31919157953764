// The example that is written with markers and wired runs on five runtimes, none of which has the transformer.

import { createHmac } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { buildSync } from "esbuild";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { root, writeFiles } from "../support/scratch.js";
import { home, nodeBinary, npm, tool } from "./support/installs.js";
import { Project, eventually } from "./support/projects.js";

const test = suite("a wired app");

const WORKERD = "1.20261211.1";

function dayWith(key) {
  const signed = (text) => `${text} (${createHmac("sha256", key).update(text).digest("hex").slice(0, 8)})`;
  return [signed("Hello, Ada!"), signed("Bonjour, Blaise!"), "The guestbook has Ada and Blaise, and is closed."].join(
    "\n",
  );
}

const EXPECTED = dayWith("only an example");

let project;

test.before(() => {
  project = new Project({}, { typescript: "others" });
  cpSync(join(root, "examples/greeter"), project.folder, { recursive: true });
});

/** esbuild only strips the types and joins the modules: it has no plugin. */
function bundle(entry) {
  const options = { entryPoints: [project.path(entry)], bundle: true, minify: true, format: "esm", target: "es2022" };
  return buildSync({ ...options, write: false }).outputFiles[0].text;
}

test("TypeScript 7 wires the same file as 6, and finds no error in it", () => {
  assert.match(project.shell("npm run -s wire -- --check"), "is up to date");
  project.shell("tsc");
});

test("on Node 24, which strips the types", () => {
  assert.is(project.shell(`"${nodeBinary(24)}" --disallow-code-generation-from-strings src/main.ts`), EXPECTED);
});

test("on Bun", () => {
  assert.is(project.shell("bun run --no-install src/main.ts"), EXPECTED);
});

test("on Deno, with no permissions", () => {
  project.link("node_modules/pixie-ts", tool("pixie-ts", "others"));
  project.write({ "package.json": { type: "module", dependencies: { "pixie-ts": "*" } } });
  assert.is(project.shell("deno run --node-modules-dir=manual --cached-only --no-prompt src/main.ts"), EXPECTED);
});

test("on workerd", () => {
  const folder = join(home, "workerd");
  writeFiles(folder, { "package.json": { private: true, dependencies: { workerd: WORKERD } } });
  npm(folder, "install", "--prefer-offline");
  project.write({
    "worker.js": bundle("src/worker.ts"),
    "test.js": `import worker from "worker.js";
      export default { async test(_controller, env) { console.log(await (await worker.fetch(new Request("http://localhost/"), env)).text()); } };`,
    // "workerd test" opens no socket, and the worker is given no network.
    "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [
        (name = "greeter", worker = (
          modules = [(name = "test.js", esModule = embed "test.js"), (name = "worker.js", esModule = embed "worker.js")],
          bindings = [(name = "SIGNING_KEY", text = "from a binding")],
          compatibilityDate = "2025-01-01")),
        (name = "internet", network = (allow = []))]);`,
  });
  const { status, output } = project.attemptShell(`"${join(folder, "node_modules/.bin/workerd")}" test config.capnp`);
  assert.is(status, 0, output);
  assert.match(output, dayWith("from a binding"));
});

test("in Chromium, under a policy that forbids eval", async () => {
  const files = {
    "/": '<!doctype html><meta charset="utf-8"><script type="module" src="/main.js"></script><script src="/probe.js"></script>',
    "/main.js": bundle("src/main.ts"),
    "/probe.js": 'try { document.title = new Function("return 1")(); } catch (error) { document.title = error.name; }',
  };
  const server = createServer(({ url }, response) => {
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    const policy = "default-src 'none'; script-src 'self'";
    response
      .writeHead(files[url] ? 200 : 404, { "content-type": type, "content-security-policy": policy })
      .end(files[url]);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  assert.ok(executablePath, "This test needs chromium on the PATH.");
  const { chromium } = createRequire(import.meta.url)(tool("playwright-core"));
  const args = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  const browser = await chromium.launch({ executablePath, args });
  try {
    const page = await browser.newPage();
    const printed = page.waitForEvent("console", (message) => message.type() === "log");
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    assert.is((await printed).text(), EXPECTED);
    await eventually(() => page.title(), "EvalError");
  } finally {
    await browser.close();
    server.close();
  }
});

test.run();
