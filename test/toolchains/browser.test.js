import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { tool } from "./support/installs.js";
import { Project, eventually } from "./support/projects.js";
import { recipe } from "./support/recipes.js";
import { APP, RESULTS } from "./support/samples.js";

const test = suite("the browser");

const PAGE = {
  "index.html": '<!doctype html><meta charset="utf-8"><script type="module" src="/src/page.ts"></script>',
  "src/page.ts": `
    import "./main.js";
    // In a task of the page's own, to which the policy applies in full.
    setTimeout(() => {
      try {
        document.title = new Function("return 'allowed'")();
      } catch (error) {
        document.title = (error as Error).name;
      }
    });`,
};

function findChromium() {
  const found = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  assert.ok(found, "This test needs chromium on the PATH.");
  return found;
}

test("a page that Vite built runs in Chromium, under a policy that forbids eval", async () => {
  const project = new Project({ ...APP, ...PAGE, ...recipe("Vite") });
  project.run([tool("vite/bin/vite.js"), "build"]);
  const files = project.readAll("dist");
  const server = createServer(({ url }, response) => {
    const body = files[url.slice(1)];
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    response.writeHead(body ? 200 : 404, { "content-type": type, "content-security-policy": "default-src 'self'" });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");

  const { chromium } = createRequire(import.meta.url)(tool("playwright-core"));
  const args = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  const browser = await chromium.launch({ executablePath: findChromium(), args });
  try {
    const page = await browser.newPage();
    const printed = page.waitForEvent("console", (message) => message.type() === "log");
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
    assert.equal(JSON.parse((await printed).text()).results, RESULTS);
    await eventually(() => page.title(), "EvalError");
  } finally {
    await browser.close();
    server.close();
  }
});

test.run();
